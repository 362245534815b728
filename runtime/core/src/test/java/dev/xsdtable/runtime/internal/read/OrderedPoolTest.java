package dev.xsdtable.runtime.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OrderedPoolTest {
  private static final int MEGABYTE = 1 << 20;

  private final List<Integer> results = new ArrayList<>();

  @Test
  void resultsComeInOrderThoughTasksEndOutOfIt() {
    CompletableFuture<Integer> second = new CompletableFuture<>();
    try (var pool = new OrderedPool<>(2, Object::new);
        var tasks = pool.<Integer>sequence(results::add)) {
      tasks.submit(MEGABYTE, worker -> second.join() - 1);
      tasks.submit(MEGABYTE, worker -> second.complete(2) ? 2 : 0);
      tasks.add(3);
      tasks.finish();
    }

    assertThat(results).containsExactly(1, 2, 3);
  }

  @Test
  void oneThreadMeansOneWorkerHoweverManyFiles() {
    AtomicInteger made = new AtomicInteger();
    try (var pool = new OrderedPool<>(1, made::incrementAndGet)) {
      IntStream.range(0, 1000)
          .parallel()
          .forEach(i -> assertThat(pool.<Integer>run(w -> w)).isOne());
    }

    assertThat(made).hasValue(1);
  }

  @Test
  void nothingIsPassedOnAfterAFailure() {
    try (var pool = new OrderedPool<>(2, Object::new);
        var tasks = pool.<Integer>sequence(results::add)) {
      assertThatThrownBy(
              () -> {
                for (int i = 1; i >= -100; i--) {
                  int divisor = i;
                  tasks.submit(1, worker -> 6 / divisor);
                }
              })
          .isInstanceOf(ArithmeticException.class);
      tasks.finish();
    }

    assertThat(results).containsExactly(6);
  }

  @Test
  void aFileThatHoldsAllTheRoomDoesNotStopAnother() {
    CompletableFuture<Integer> otherEnded = new CompletableFuture<>();
    try (var pool = new OrderedPool<>(2, Object::new);
        var greedy = pool.<Integer>sequence(results::add);
        var other = pool.<Integer>sequence(results::add)) {
      greedy.submit(6 * MEGABYTE, worker -> otherEnded.join());
      other.submit(30 * MEGABYTE, worker -> 1);
      other.finish();
      otherEnded.complete(2);
      greedy.finish();
    }

    assertThat(results).containsExactly(1, 2);
  }
}
