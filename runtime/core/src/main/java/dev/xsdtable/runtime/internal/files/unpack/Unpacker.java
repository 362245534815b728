package dev.xsdtable.runtime.internal.files.unpack;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.files.FileChoice;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.FileNames;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.row.Notes;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the documents in a file, which may be compressed, an archive, or both. It streams, and
 * reads every layer to its end, so that each checksum is verified and a cut-off file never passes
 * for a shorter one.
 */
public final class Unpacker {
  /** Enough for a gzipped tar of zips of gzipped files, stored with Content-Encoding gzip. */
  private static final int MAX_LAYERS = 8;

  private static final int MEMBERS_SHOWN = 5;

  /** Takes the documents of one file. */
  @FunctionalInterface
  public interface Handler {
    /**
     * Reads one document. A failure to read or unpack comes out of the stream as a {@link
     * FileFailedException}. Closing the stream does nothing.
     *
     * @param name the file's name, or {@code archive.zip!member.xml}
     */
    void document(String name, InputStream in) throws IOException;
  }

  private final Handler handler;
  private final Notes notes;
  private final List<String> firstPassedOver = new ArrayList<>();
  private int documents;

  private Unpacker(Handler handler, Notes notes) {
    this.handler = handler;
    this.notes = notes;
  }

  /**
   * Passes each document to the handler, in order, on this thread.
   *
   * @param notes where members of an archive that are not data, such as a read-me, are counted
   * @throws FileFailedException if the file cannot be read, is damaged, or is an archive with no
   *     document
   */
  public static void forEachDocument(
      InputFile file, FileChoice choice, Notes notes, Handler handler) {
    Unpacker unpacker = new Unpacker(handler, notes);
    try (InputStream in = file.open()) {
      unpacker.unpack(file.name(), new Layer(in, file.name(), Packing.NONE), choice, 0);
    } catch (IOException e) {
      throw FileFailedException.unreadable(file.name(), e);
    }
    if (unpacker.documents == 0) {
      throw new FileFailedException(
          LoadRule.MALFORMED_FILE.problem(file.name(), unpacker.whyNoDocument(choice)));
    }
  }

  private String whyNoDocument(FileChoice choice) {
    String members = String.join(", ", firstPassedOver);
    if (firstPassedOver.isEmpty()) {
      return "the archive holds no document";
    } else if (choice.members().isEmpty()) {
      return "the archive holds no document, only members such as "
          + members
          + "; name those to load with --members, and their kind with --input-format";
    }
    return "no member matches \""
        + String.join("\" or \"", choice.members())
        + "\"; a glob of --members must match"
        + " a whole path, such as "
        + members;
  }

  /**
   * Returns whether a file's stored bytes are not the document itself, so that it cannot be read
   * from the middle.
   */
  public static boolean isPacked(InputFile file) {
    try (InputStream in = file.open()) {
      return Packing.of(in.readNBytes(Packing.HEAD)) != Packing.NONE;
    } catch (IOException e) {
      throw FileFailedException.unreadable(file.name(), e);
    }
  }

  private void unpack(String name, Layer layer, FileChoice choice, int depth) throws IOException {
    byte[] head = layer.readNBytes(Packing.HEAD);
    layer.unread(head);
    Packing packing = Packing.of(head);
    if (packing == Packing.NONE) {
      documents++;
      handler.document(name, layer);
      layer.drain();
      return;
    }
    if (depth == MAX_LAYERS) {
      throw new FileFailedException(
          LoadRule.PAST_LIMIT.problem(
              name, "packed more than " + MAX_LAYERS + " times over; unpack it first"));
    }
    Archives.Member member =
        (path, in) ->
            member(name + "!" + path, path, new Layer(in, name, packing), choice, depth + 1);
    try {
      switch (packing) {
        case ZIP -> Archives.readZip(layer, member);
        case TAR ->
            Archives.readTar(
                layer,
                member,
                path -> notes.add(Notes.Kind.PASSED_OVER, name + "!" + path + " (a link)", 1));
        case GZIP, BZIP2, ZSTD -> {
          try (InputStream in = Compression.open(packing, layer)) {
            unpack(name, new Layer(in, name, packing), choice, depth + 1);
          }
        }
        default ->
            throw new FileFailedException(
                LoadRule.UNREADABLE_FILE.problem(
                    name,
                    "packed with "
                        + packing
                        + ", which is not read; use gzip, bzip2, zstd, zip or tar"));
      }
    } catch (IOException e) {
      throw Layer.failure(name, packing, e);
    }
    layer.drain();
  }

  private void member(String name, String path, Layer layer, FileChoice choice, int depth)
      throws IOException {
    if (choice.takesMember(path)) {
      unpack(name, layer, choice.within(path), depth);
      return;
    }
    if (!FileNames.isLitter(path)) {
      notes.add(
          choice.members().isEmpty() ? Notes.Kind.PASSED_OVER : Notes.Kind.NOT_CHOSEN, name, 1);
      if (firstPassedOver.size() < MEMBERS_SHOWN) {
        firstPassedOver.add(path);
      }
    }
    layer.drain();
  }
}
