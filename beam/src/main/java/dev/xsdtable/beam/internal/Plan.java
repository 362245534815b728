package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.files.ListedFile;
import dev.xsdtable.runtime.internal.load.FileTask;
import java.util.ArrayList;
import java.util.List;

/**
 * The files of a job, grouped into tasks. A task has streams of its own, so tasks grow with the job
 * to keep their number within BigQuery's limits.
 *
 * @param tasks groups of small files, and large files alone, which are yet to be split
 * @param taskBytes about how much input a task has once they are
 */
public record Plan(List<Task> tasks, long taskBytes) {
  /**
   * A third of the 10,000 streams of a commit, and of an hour: the last pieces of files and groups
   * of tiny files can each add as many tasks again.
   */
  private static final int STREAMS = 3_000;

  /** Each file costs a request, however small it is. */
  private static final int FILES_PER_TASK = 1_000;

  /** Plans tasks of at least {@code minBytes}, each of which may use so many streams. */
  public static Plan of(List<FileTask> files, long minBytes, int streamsPerTask) {
    int aim = Math.max(1, STREAMS / streamsPerTask);
    long total = files.stream().mapToLong(file -> file.file().size()).sum();
    long taskBytes = Math.max(minBytes, total / aim + 1);
    int taskFiles = Math.max(FILES_PER_TASK, files.size() / aim + 1);

    List<Task> tasks = new ArrayList<>();
    List<Task.Input> group = new ArrayList<>();
    long groupBytes = 0;
    for (FileTask file : files) {
      Task.Input input = new Task.Input(ListedFile.of(file.file()), file.tables());
      if (input.file().size() > taskBytes) {
        tasks.add(Task.whole(tasks.size(), List.of(input)));
        continue;
      }
      group.add(input);
      groupBytes += input.file().size();
      if (groupBytes >= taskBytes || group.size() == taskFiles) {
        tasks.add(Task.whole(tasks.size(), group));
        group.clear();
        groupBytes = 0;
      }
    }
    if (!group.isEmpty()) {
      tasks.add(Task.whole(tasks.size(), group));
    }
    return new Plan(tasks, taskBytes);
  }

  /** Returns how many tasks a planned one may be split into. */
  int mostPieces(Task task) {
    return task.inputs().size() > 1 ? 1 : Math.toIntExact(task.bytes() / taskBytes + 1);
  }
}
