package dev.xsdtable.runtime.google.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.storage.StorageException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GoogleServicesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      forbidden             | b: permission denied (first second); the loader needs storage.objects.get
      quotaExceeded         | b: a quota is used up (first second)
      retentionPolicyNotMet | b: the service answered 403 (first second)
      """)
  void onlyADenialIsBlamedOnAPermissionAndEveryLineOfTheTextIsKept(String reason, String message) {
    StorageException refusal =
        new StorageException(403, "first\nGET https://storage.example/b\nsecond", reason, null);

    assertThat(GoogleServices.failure("b", "storage.objects.get", refusal)).hasMessage(message);
  }
}
