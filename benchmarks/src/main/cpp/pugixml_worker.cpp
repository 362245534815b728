// pugixml, parsing in place and doing nothing else, as a worker of the benchmark.
//
// Takes the rows' local name and depth. For each folder named on standard input it makes one pass,
// and answers with the rows and the nanoseconds. Reading a file is timed, as for every contender;
// counting the rows and freeing the tree are not.

#include <pugixml.hpp>

#include <climits>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <string_view>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

long long cpu_nanos() {
  timespec now{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec * 1'000'000'000LL + now.tv_nsec;
}

long count(pugi::xml_node parent, std::string_view row, int depth) {
  long rows = 0;
  for (pugi::xml_node child : parent.children()) {
    std::string_view name = child.name();
    rows += depth > 1 ? count(child, row, depth - 1) : name.substr(name.find(':') + 1) == row;
  }
  return rows;
}

}  // namespace

int main(int, char** arguments) {
#ifdef __GLIBC__
  // A warm JVM keeps its heap. Without this, each pass would pay for fresh pages for its tree.
  mallopt(M_TRIM_THRESHOLD, INT_MAX);
#endif
  std::vector<char> text;
  for (std::string folder; std::getline(std::cin, folder);) {
    long rows = 0;
    long long nanos = 0;
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
      pugi::xml_document document;
      long long start = cpu_nanos();
      text.resize(file.file_size());
      std::ifstream(file.path(), std::ios::binary).read(text.data(), text.size());
      if (!document.load_buffer_inplace(text.data(), text.size())) {
        return 1;
      }
      nanos += cpu_nanos() - start;
      rows += count(document, arguments[1], std::stoi(arguments[2]));
    }
    std::cout << rows << ' ' << nanos << std::endl;
  }
}
