package dev.xsdtable.benchmarks.contender;

import java.nio.file.Path;

/** One reading of an input, by a contender that has been set up for its workload. */
@FunctionalInterface
interface Pass {
  /** Lists and reads the files of a folder, and returns how many rows they gave. */
  long run(Path folder) throws Exception;
}
