package dev.xsdtable.runtime.google.internal.storage;

import com.google.cloud.WriteChannel;
import com.google.cloud.storage.Blob;
import com.google.cloud.storage.BlobId;
import com.google.cloud.storage.BlobInfo;
import com.google.cloud.storage.Storage;
import com.google.cloud.storage.StorageException;
import dev.xsdtable.runtime.google.internal.GoogleServices;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.StagedFile;
import dev.xsdtable.runtime.internal.files.Upload;
import dev.xsdtable.schema.internal.FailureException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A folder in Cloud Storage. Each object is written once, under the precondition that it does not
 * exist, which also lets the client repeat a write whose reply was lost.
 */
final class GcsFolder implements Folder {
  static final String SCHEME = "gs://";

  /** An object up to this size takes one request; a larger one takes a request for each chunk. */
  private static final int CHUNK_BYTES = 4 << 20;

  /** The most objects that one request joins. */
  private static final int MAX_COMPOSED = 32;

  private static final int NOT_FOUND = 404;
  private static final int PRECONDITION_FAILED = 412;

  private final Supplier<Storage> client;
  private final String bucket;
  private final String prefix;

  GcsFolder(Supplier<Storage> client, String bucket, String prefix) {
    this.client = client;
    this.bucket = bucket;
    this.prefix = prefix;
  }

  @Override
  public String location() {
    String uri = SCHEME + bucket + "/" + prefix;
    return uri.substring(0, uri.length() - 1);
  }

  @Override
  public Folder child(String name) {
    return new GcsFolder(client, bucket, prefix + name + "/");
  }

  @Override
  public List<String> list() {
    return objects("").stream().map(this::name).toList();
  }

  private List<Blob> objects(String start) {
    List<Blob> objects = new ArrayList<>();
    try {
      for (Blob blob :
          client
              .get()
              .list(
                  bucket,
                  Storage.BlobListOption.prefix(prefix + start),
                  Storage.BlobListOption.currentDirectory())
              .iterateAll()) {
        if (!blob.getName().endsWith("/")) {
          objects.add(blob);
        }
      }
    } catch (StorageException e) {
      throw failure("list", e);
    }
    return objects;
  }

  @Override
  public @Nullable InputStream open(String name) {
    try {
      Blob blob = client.get().get(id(name));
      if (blob == null) {
        return null;
      }
      return blob.getSize() <= CHUNK_BYTES
          ? new ByteArrayInputStream(client.get().readAllBytes(id(name)))
          : Channels.newInputStream(blob.reader());
    } catch (StorageException e) {
      if (e.getCode() == NOT_FOUND) {
        return null;
      }
      throw failure("get", e);
    }
  }

  @Override
  public boolean create(String name, byte[] content) {
    if (put(name, content)) {
      return true;
    }
    // The object in the way is our own if the client repeated a write that had succeeded.
    try (InputStream in = open(name)) {
      return in != null && Arrays.equals(in.readAllBytes(), content);
    } catch (IOException e) {
      throw failure("get", e);
    }
  }

  private boolean put(String name, byte[] content) {
    try {
      client.get().create(info(name), content, Storage.BlobTargetOption.doesNotExist());
      return true;
    } catch (StorageException e) {
      if (e.getCode() == PRECONDITION_FAILED) {
        return false;
      }
      throw failure("create", e);
    }
  }

  @Override
  public Upload upload(String name) {
    return new GcsUpload(name);
  }

  @Override
  public boolean publish(List<String> parts, String target) {
    boolean published = exists(target) || join(parts, target) || exists(target);
    if (published) {
      parts.forEach(this::delete);
    }
    return published;
  }

  /** Joins within the service, so that no byte travels again. Returns false if a part is gone. */
  private boolean join(List<String> parts, String target) {
    if (parts.size() <= MAX_COMPOSED) {
      return compose(parts, target);
    }
    List<String> groups = new ArrayList<>();
    try {
      for (int from = 0; from < parts.size(); from += MAX_COMPOSED) {
        String group = StagedFile.newName();
        groups.add(group);
        if (!compose(parts.subList(from, Math.min(parts.size(), from + MAX_COMPOSED)), group)) {
          return false;
        }
      }
      return join(groups, target);
    } finally {
      groups.forEach(this::delete);
    }
  }

  private boolean compose(List<String> parts, String target) {
    try {
      client
          .get()
          .compose(
              Storage.ComposeRequest.newBuilder()
                  .addSource(parts.stream().map(part -> prefix + part).toList())
                  .setTarget(info(target))
                  .setTargetOptions(Storage.BlobTargetOption.doesNotExist())
                  .build());
      return true;
    } catch (StorageException e) {
      if (e.getCode() != NOT_FOUND && e.getCode() != PRECONDITION_FAILED) {
        throw failure("create", e);
      }
      return e.getCode() == PRECONDITION_FAILED;
    }
  }

  private boolean exists(String name) {
    try {
      return client.get().get(id(name)) != null;
    } catch (StorageException e) {
      throw failure("get", e);
    }
  }

  @Override
  public void delete(String name) {
    try {
      client.get().delete(id(name));
    } catch (StorageException e) {
      // What stays behind is never read, and a later sweep tries again.
    }
  }

  @Override
  public void sweep(String ending, Instant before) {
    for (Blob blob : objects(".")) {
      if (blob.getName().endsWith(ending)
          && blob.getUpdateTimeOffsetDateTime().toInstant().isBefore(before)) {
        delete(name(blob));
      }
    }
  }

  private String name(Blob blob) {
    return blob.getName().substring(prefix.length());
  }

  private BlobId id(String name) {
    return BlobId.of(bucket, prefix + name);
  }

  private BlobInfo info(String name) {
    return BlobInfo.newBuilder(id(name)).build();
  }

  private FailureException failure(String verb, Exception e) {
    return GoogleServices.failure(location(), "storage.objects." + verb, unwrap(e));
  }

  private static StorageException unwrap(Exception e) {
    if (e instanceof IOException io) {
      return e.getCause() instanceof StorageException cause ? cause : new StorageException(io);
    }
    return (StorageException) e;
  }

  /** A name is only ever given to one content, so finding the object there already is success. */
  private final class GcsUpload extends Upload {
    private final String name;
    private ByteArrayOutputStream start = new ByteArrayOutputStream();
    private @Nullable WriteChannel channel;

    GcsUpload(String name) {
      this.name = name;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      if (channel == null && start.size() + length <= CHUNK_BYTES / 4) {
        start.write(bytes, offset, length);
        return;
      }
      try {
        if (channel == null) {
          channel = client.get().writer(info(name), Storage.BlobWriteOption.doesNotExist());
          channel.setChunkSize(CHUNK_BYTES);
          send(channel, ByteBuffer.wrap(start.toByteArray()));
          start = new ByteArrayOutputStream();
        }
        send(channel, ByteBuffer.wrap(bytes, offset, length));
      } catch (IOException | StorageException e) {
        throw failure("create", e);
      }
    }

    private static void send(WriteChannel channel, ByteBuffer bytes) throws IOException {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    }

    @Override
    public void finish() {
      if (channel == null) {
        put(name, start.toByteArray());
        return;
      }
      try {
        channel.close();
      } catch (IOException | StorageException e) {
        if (unwrap(e).getCode() != PRECONDITION_FAILED) {
          throw failure("create", e);
        }
      }
    }

    /** Closing the channel would store the object; an upload that is left alone expires. */
    @Override
    public void close() {
      channel = null;
    }
  }
}
