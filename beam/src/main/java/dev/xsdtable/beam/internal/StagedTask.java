package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.internal.load.Staged;
import java.io.Serializable;
import java.util.Map;

/**
 * What a worker reports of a task. Rows are committed only by way of such a report, and a runner
 * passes on none from a bundle that failed.
 *
 * @param task the task
 * @param staged its rows and dead letters
 * @param failures why files failed, by their ids
 * @param rowBytes the size of the rows for its largest table
 */
public record StagedTask(Task task, Staged staged, Map<String, String> failures, long rowBytes)
    implements Serializable {}
