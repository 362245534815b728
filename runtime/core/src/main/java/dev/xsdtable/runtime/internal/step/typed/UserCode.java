package dev.xsdtable.runtime.internal.step.typed;

import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.schema.internal.FailureException;
import java.util.Arrays;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Calls a function of the user's, and turns what it throws into a bad record. */
final class UserCode {
  private UserCode() {}

  static <V extends @Nullable Object> V call(String path, String what, Callable<V> code) {
    try {
      return code.call();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException(what + " was interrupted", e);
    } catch (Exception | AssertionError | StackOverflowError e) {
      throw new BadRecordException(path, what + " threw " + describe(e));
    }
  }

  /** A dead letter has no room for a stack trace, so it names the first frame outside the JDK. */
  private static String describe(Throwable thrown) {
    return thrown
        + Arrays.stream(thrown.getStackTrace())
            .filter(frame -> !frame.getClassName().matches("(java|javax|jdk|sun)\\..*"))
            .findFirst()
            .map(frame -> " at " + frame)
            .orElse("");
  }
}
