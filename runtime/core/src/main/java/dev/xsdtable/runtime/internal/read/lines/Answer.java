package dev.xsdtable.runtime.internal.read.lines;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was made of one {@link TextRecord}.
 *
 * @param rows the rows as JSON; none if the record is dropped or failed
 * @param error a traceback, or what else went wrong; null if nothing did
 */
public record Answer(List<byte[]> rows, @Nullable String error) {
  public static Answer failed(String error) {
    return new Answer(List.of(), error);
  }
}
