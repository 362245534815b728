package dev.xsdtable.runtime.google.internal.storage;

import com.google.cloud.ReadChannel;
import com.google.cloud.storage.Blob;
import com.google.cloud.storage.BlobId;
import com.google.cloud.storage.Storage;
import com.google.cloud.storage.StorageException;
import dev.xsdtable.runtime.google.internal.GoogleServices;
import dev.xsdtable.runtime.internal.files.BulkInputStream;
import dev.xsdtable.runtime.internal.files.FileStore;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.ListedFile;
import dev.xsdtable.runtime.internal.files.RemoteFile;
import dev.xsdtable.schema.internal.FailureException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A Cloud Storage bucket. Reads are pinned to the generation that was listed. */
final class GcsStore implements FileStore {
  private static final Storage.BlobField[] FIELDS = {
    Storage.BlobField.NAME,
    Storage.BlobField.SIZE,
    Storage.BlobField.GENERATION,
    Storage.BlobField.CRC32C,
    Storage.BlobField.TIME_CREATED
  };

  static final int NOT_FOUND = 404;
  static final int PRECONDITION_FAILED = 412;

  /** A page of a listing costs about as much as asking for so many objects. */
  private static final int WORTH_A_PAGE = 50;

  private final Supplier<Storage> client;
  private final Supplier<SmallObjects> smallObjects;
  private final String bucket;

  GcsStore(Supplier<Storage> client, Supplier<SmallObjects> smallObjects, String bucket) {
    this.smallObjects = smallObjects;
    this.client = client;
    this.bucket = bucket;
  }

  @Override
  public Optional<InputFile> find(String name) {
    try {
      return Optional.ofNullable(
              client.get().get(bucket, name, Storage.BlobGetOption.fields(FIELDS)))
          .map(this::toFile);
    } catch (StorageException e) {
      throw failure(name, "get", e);
    }
  }

  @Override
  public void list(String folder, String prefix, int depth, BiConsumer<String, InputFile> out) {
    forEachObject(prefix, depth == 1, blob -> out.accept(blob.getName(), toFile(blob)));
  }

  /**
   * Files that arrive together tend to have neighbouring names, so one page of a listing may have
   * the facts of a thousand. It stops at the first page that has few of them.
   */
  @Override
  public SortedSet<String> findMany(NavigableSet<String> names, Consumer<InputFile> out) {
    NavigableSet<String> left = new TreeSet<>(names);
    for (int found = WORTH_A_PAGE; found >= WORTH_A_PAGE && left.size() >= WORTH_A_PAGE; ) {
      int before = left.size();
      try {
        for (Blob blob :
            client
                .get()
                .list(
                    bucket,
                    Storage.BlobListOption.startOffset(left.first()),
                    Storage.BlobListOption.fields(FIELDS))
                .getValues()) {
          if (left.remove(blob.getName())) {
            out.accept(toFile(blob));
          }
        }
      } catch (StorageException e) {
        break; // The account may only list the inbox. Any other fault comes again for each file.
      }
      found = before - left.size();
    }
    return left;
  }

  /** Passes on the objects whose names start with a prefix, but not the placeholders of folders. */
  void forEachObject(String prefix, boolean oneLevel, Consumer<Blob> action) {
    List<Storage.BlobListOption> options =
        new ArrayList<>(
            List.of(Storage.BlobListOption.prefix(prefix), Storage.BlobListOption.fields(FIELDS)));
    if (oneLevel) {
      options.add(Storage.BlobListOption.currentDirectory());
    }
    try {
      for (Blob blob :
          client.get().list(bucket, options.toArray(Storage.BlobListOption[]::new)).iterateAll()) {
        if (!blob.getName().endsWith("/")) {
          action.accept(blob);
        }
      }
    } catch (StorageException e) {
      if (e.getCode() == NOT_FOUND) {
        throw new FailureException(
            "gs://"
                + bucket
                + ": no such bucket ("
                + GoogleServices.oneLine(e.getMessage())
                + "); check the name",
            e);
      }
      throw failure(prefix, "list", e);
    }
  }

  @Override
  public InputFile reopen(String name, ListedFile file) {
    return toFile(
        name,
        file.size(),
        file.version(),
        file.modified(),
        Objects.requireNonNull(file.knownChecksum()));
  }

  @Override
  public void remove(String name, String version) {
    try {
      client
          .get()
          .delete(id(name), Storage.BlobSourceOption.generationMatch(Long.parseLong(version)));
    } catch (StorageException e) {
      if (e.getCode() != PRECONDITION_FAILED) {
        throw failure(name, "delete", e);
      }
    }
  }

  @Override
  public Optional<Folder> folder(String name) {
    return Optional.of(new GcsFolder(this, name.isEmpty() ? "" : name.replaceFirst("/*$", "/")));
  }

  private InputFile toFile(Blob blob) {
    String generation = String.valueOf(blob.getGeneration());
    // An object under a customer's own key is listed without a checksum.
    String checksum =
        blob.getCrc32c() == null
            ? "generation:" + generation
            : InputFile.crc32c(
                ByteBuffer.wrap(Base64.getDecoder().decode(blob.getCrc32c())).getInt(),
                blob.getSize());
    // Not the time of its last update, which any change of metadata or storage class moves.
    Instant modified = blob.getCreateTimeOffsetDateTime().toInstant();
    return toFile(blob.getName(), blob.getSize(), generation, modified, checksum);
  }

  private InputFile toFile(
      String name, long size, String generation, Instant modified, String checksum) {
    BlobId id = BlobId.of(bucket, name, Long.valueOf(generation));
    return new RemoteFile(
        uri(name),
        size,
        generation,
        modified,
        checksum,
        (from, to) -> download(id, size, from, to));
  }

  private InputStream download(BlobId id, long size, long offset, long end) throws IOException {
    if (offset == 0 && end == size && size <= SmallObjects.MAX_BYTES) {
      Optional<byte[]> whole = smallObjects.get().fetch(id, (int) size);
      if (whole.isPresent()) {
        return new ByteArrayInputStream(whole.get());
      }
    }
    // The stored bytes: an object with Content-Encoding gzip is unpacked by us, like any other.
    ReadChannel channel =
        client.get().reader(id, Storage.BlobSourceOption.shouldReturnRawInputStream(true));
    // No buffer of the client's own, which would be 2 MiB for each download.
    channel.setChunkSize(0);
    channel.seek(offset);
    if (end < size) {
      channel.limit(end);
    }
    return new BulkInputStream(Channels.newInputStream(channel)) {
      @Override
      public int read(byte[] buffer, int from, int length) throws IOException {
        try {
          return in.read(buffer, from, length);
        } catch (IOException | StorageException e) {
          for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            if (cause instanceof StorageException refusal && refusal.getCode() / 100 == 4) {
              throw refusal.getCode() == NOT_FOUND
                  ? RemoteFile.gone(uri(id.getName()), e)
                  : failure(id.getName(), "get", refusal);
            }
          }
          throw new IOException(GoogleServices.oneLine(e.getMessage()), e);
        }
      }
    };
  }

  Storage client() {
    return client.get();
  }

  BlobId id(String name) {
    return BlobId.of(bucket, name);
  }

  /** Returns the failure of a call that needs the permission {@code storage.objects.VERB}. */
  FailureException failure(String name, String verb, StorageException e) {
    return GoogleServices.failure(uri(name), "storage.objects." + verb, e);
  }

  String uri(String name) {
    return "gs://" + bucket + "/" + name;
  }
}
