package dev.xsdtable.runtime.s3.internal;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.files.FileConnector;
import dev.xsdtable.runtime.s3.S3Options;
import dev.xsdtable.schema.internal.UsageException;

/** Reads {@code s3://}. */
public final class S3Connector implements FileConnector {
  @Override
  public String scheme() {
    return "s3";
  }

  @Override
  public Service open(LoadRequest request) {
    try {
      Class.forName(
          "software.amazon.awssdk.services.s3.S3Client",
          /* initialize= */ false,
          getClass().getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new UsageException("s3: needs the dependency dev.xsdtable:xsdtable-s3", e);
    }
    return new S3Service(request.option(S3Options.ENDPOINT), request.option(S3Options.CREDENTIALS));
  }
}
