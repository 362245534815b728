package dev.xsdtable.runtime.internal.source;

import dev.xsdtable.runtime.internal.cloud.Clients;
import dev.xsdtable.schema.internal.UsageException;
import java.io.File;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the files that the user's INPUT arguments name. */
public final class Inputs {
  private static final Pattern URI_FORM =
      Pattern.compile("([a-z][a-z0-9]+)://([^/]*)/?(.*)", Pattern.DOTALL);

  private final Clients clients;
  private final InputStream standardInput;
  private final Consumer<String> warnings;
  private final Set<String> passedOver = new HashSet<>();
  private @Nullable S3Service s3;

  /**
   * Takes the stream that {@code -} stands for, and who hears of files that a folder's listing
   * leaves out.
   */
  public Inputs(Clients clients, InputStream standardInput, Consumer<String> warnings) {
    this.clients = clients;
    this.standardInput = standardInput;
    this.warnings = warnings;
  }

  /**
   * Returns the files, in the order of the arguments and then by name. A file that is named twice
   * comes once.
   *
   * @throws UsageException if an argument names no file
   */
  public List<InputFile> list(List<String> arguments) {
    return list(
        arguments,
        argument -> {
          throw new UsageException(
              argument
                  + (Glob.isGlob(argument)
                      ? ": no file matches this pattern"
                      : ": no such file, or a folder with nothing to load")
                  + "; check the name");
        });
  }

  private List<InputFile> list(List<String> arguments, Consumer<String> whenEmpty) {
    Map<String, InputFile> files = new LinkedHashMap<>();
    for (String argument : arguments) {
      List<InputFile> found = resolve(argument);
      if (found.isEmpty()) {
        whenEmpty.accept(argument);
      }
      found.forEach(file -> files.putIfAbsent(file.id(), file));
    }
    return List.copyOf(files.values());
  }

  /** Returns the files that are there so far, which may be none: more are expected. */
  public List<InputFile> poll(List<String> arguments) {
    return list(
        arguments,
        argument -> {
          if (passedOver.add(argument)) {
            warnings.accept(argument + ": no files yet");
          }
        });
  }

  private List<InputFile> resolve(String argument) {
    if (argument.equals("-")) {
      return List.of(new PipeFile("(standard input)", () -> standardInput));
    }
    Matcher uri = URI_FORM.matcher(argument);
    if (!uri.matches()) {
      return resolve(new LocalStore(), argument.replace(File.separatorChar, '/'));
    }
    String bucket = uri.group(2);
    if (uri.group(1).equals("file") && bucket.isEmpty()) {
      return resolve(new LocalStore(), "/" + uri.group(3));
    }
    if (bucket.isEmpty() || Glob.isGlob(bucket)) {
      throw new UsageException(argument + ": name one bucket, as in gs://bucket/folder/*.xml");
    }
    return resolve(bucket(uri), uri.group(3));
  }

  /** Returns a file that was listed, perhaps by another process. It asks no service. */
  public InputFile reopen(ListedFile file) {
    Matcher uri = URI_FORM.matcher(file.id());
    return uri.matches()
        ? bucket(uri).reopen(uri.group(3), file)
        : new LocalStore().reopen(file.name(), file);
  }

  private FileStore bucket(Matcher uri) {
    return switch (uri.group(1)) {
      case "gs" -> new GcsStore(clients.storage(), uri.group(2));
      case "s3" -> s3().bucket(uri.group(2));
      default ->
          throw new UsageException(uri.group() + ": only local files, gs:// and s3:// can be read");
    };
  }

  private List<InputFile> resolve(FileStore store, String name) {
    boolean folderForm = name.isEmpty() || name.endsWith("/");
    // Brackets and braces are common in real names, so a file or folder of that very name wins.
    if (!name.contains("*")) {
      Optional<InputFile> file = folderForm ? Optional.empty() : store.find(name);
      if (file.isPresent()) {
        return List.of(file.get());
      }
      List<InputFile> files = inFolder(store, folderForm ? name : name + "/");
      if (!files.isEmpty() || !Glob.isGlob(name)) {
        return files;
      }
    }
    Glob glob = new Glob(name.endsWith("/") ? name + "**" : name);
    String folder = glob.folder();
    return store.list(folder, glob.prefix(), glob.depth()).entrySet().stream()
        .filter(entry -> glob.matches(entry.getKey()))
        .filter(
            entry ->
                glob.wantsHidden()
                    || !FileNames.isLitter(entry.getKey().substring(folder.length())))
        .map(Map.Entry::getValue)
        .toList();
  }

  private List<InputFile> inFolder(FileStore store, String folder) {
    List<InputFile> files = new ArrayList<>();
    List<String> companions = new ArrayList<>();
    store
        .list(folder, folder, Integer.MAX_VALUE)
        .forEach(
            (name, file) -> {
              if (FileNames.isLitter(name.substring(folder.length()))) {
                return;
              }
              if (!FileNames.isCompanion(name)) {
                files.add(file);
              } else if (passedOver.add(file.id())) {
                companions.add(file.name());
              }
            });
    if (!companions.isEmpty()) {
      String others = companions.size() == 1 ? "" : " and " + (companions.size() - 1) + " more";
      warnings.accept(
          "passed over "
              + companions.get(0)
              + others
              + ", not named like data; a glob would load them");
    }
    return files;
  }

  private S3Service s3() {
    if (s3 == null) {
      try {
        s3 = new S3Service(clients.endpoints().s3());
      } catch (NoClassDefFoundError e) {
        throw new UsageException("s3:// inputs need the dependency software.amazon.awssdk:s3", e);
      }
    }
    return s3;
  }
}
