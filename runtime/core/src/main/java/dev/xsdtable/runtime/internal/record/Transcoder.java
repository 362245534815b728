package dev.xsdtable.runtime.internal.record;

import dev.xsdtable.runtime.internal.row.wire.RowTooLargeException;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.ReadOptions.Unknown;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Turns a table's records into rows, straight from parser events to protobuf bytes. It is cheap to
 * make, since each shape is compiled when a record first reaches it, and it moves the reader with
 * {@code next} alone, so a wrapper round the reader sees every event. Not thread-safe.
 */
public final class Transcoder implements RecordConverter {
  /** Set to {@code false}, this system property turns the fast way off, to compare the two. */
  public static final String FAST_WAY = "xsdtable.fastWay";

  final ReadOptions options;
  final CompiledShape plan;
  final OpenElement root;
  private final Unknown unknownInRows;
  final RowDraft draft = new RowDraft();
  private final Namespaces namespaces = new Namespaces(this::outerNamespaces);
  private final XmlRecorder recorder = new XmlRecorder(namespaces);
  final Undeclared undeclared;
  private final AttributeReader attributes;
  final RecordWalker walker;
  private final @Nullable RecordValidator validator;
  private final boolean fast;
  private @Nullable Output output;

  /** The namespaces round the elements that the fast way has handed over. */
  private Map<String, String> scope = Map.of();

  /** Makes a transcoder for the table at this position in the mapping. */
  public Transcoder(Mapping mapping, int table) {
    this(mapping, table, !"false".equals(System.getProperty(FAST_WAY)));
  }

  /** Makes a transcoder, and says whether records may take the fast way. */
  public Transcoder(Mapping mapping, int table, boolean fast) {
    this(mapping, table, fast, false);
  }

  /**
   * Returns a transcoder whose rows have {@linkplain SpellingEncoder spellings}, and so may be too
   * long.
   */
  public static Transcoder keepingSpellings(Mapping mapping, int table) {
    Transcoder transcoder =
        new Transcoder(mapping, table, !"false".equals(System.getProperty(FAST_WAY)), true);
    transcoder.draft.row.limitTo(8 * RowTooLargeException.MAX_BYTES);
    return transcoder;
  }

  private Transcoder(Mapping mapping, int table, boolean fast, boolean keepsSpellings) {
    this.fast = fast;
    TableMapping own = mapping.tables().get(table);
    options = mapping.options();
    plan = new ShapeCompiler(options, keepsSpellings).of(own.shape(), own.name());
    root = new OpenElement(null, plan);
    boolean nowhereToKeep = options.unknown() == Unknown.KEEP && plan.unknown == null;
    unknownInRows = nowhereToKeep ? Unknown.REJECT : options.unknown();
    boolean carriesSchema =
        mapping.outline().enveloped()
            && plan.wildcard(Source.ANY, XMLConstants.W3C_XML_SCHEMA_NS_URI) == null;
    undeclared = new Undeclared(recorder, carriesSchema);
    attributes = new AttributeReader(options, draft, undeclared, namespaces);
    walker = new RecordWalker(draft, namespaces, recorder, undeclared, attributes);
    validator = options.validate() ? new RecordValidator(mapping, own, carriesSchema) : null;
  }

  @Override
  public void convert(XMLStreamReader in, Output out) throws XMLStreamException {
    begin(out, unknownInRows, in.getLocalName());
    try {
      walker.readRow(validator == null ? in : validator.validating(in, out.namespaces()), root);
      out.undeclaredFields().forEach(undeclared::field);
      endRow();
    } catch (RowTooLargeException e) {
      throw root.fault("", RowTooLargeException.ERROR);
    }
    deliver(out);
  }

  @Override
  public @Nullable KnownRow knownRow() {
    return fast && validator == null ? new KnownRow(this) : null;
  }

  void beginRow() {
    begin(null, unknownInRows, root.name);
  }

  void readChildren(XMLStreamReader in, OpenElement frame, Map<String, String> inScope)
      throws XMLStreamException {
    scope = inScope;
    walker.walk(in, frame);
  }

  void readColumn(XMLStreamReader in, OpenElement parent, Slot slot, Map<String, String> inScope)
      throws XMLStreamException {
    scope = inScope;
    walker.readColumn(in, parent, slot);
  }

  void endRow() {
    if (plan.unknown != null && !undeclared.kept().isEmpty()) {
      draft.jsonObject(plan.unknown, undeclared.kept());
    }
  }

  void deliver(Output out) {
    draft.deliver(out);
    undeclared.countIn(out);
  }

  /**
   * {@inheritDoc}
   *
   * <p>{@code _unknown} belongs to a row, so under {@code keep} undeclared nodes in context are
   * counted as under {@code ignore}.
   */
  @Override
  public void convertContext(int column, XMLStreamReader in, Output out) throws XMLStreamException {
    Slot slot = plan.slots[column];
    boolean attribute = slot.column.source() == Source.CONTEXT_ATTRIBUTE;
    List<QName> path = slot.column.contextPath();
    begin(
        out,
        options.unknown() == Unknown.KEEP ? Unknown.IGNORE : options.unknown(),
        path.stream()
            .limit(Math.max(0, attribute ? path.size() : path.size() - 1))
            .map(QName::getLocalPart)
            .collect(Collectors.joining("/")));
    try {
      if (!attribute) {
        walker.readColumn(in, root, slot);
      } else {
        String value = attributeValue(in, slot.column.xmlName());
        if (value == null) {
          draft.absent(root, slot);
        } else {
          attributes.write(root, slot, value);
        }
      }
    } catch (RowTooLargeException e) {
      throw root.fault("", RowTooLargeException.ERROR);
    }
    deliver(out);
  }

  private void begin(@Nullable Output out, Unknown unknown, String path) {
    if (output != out) {
      output = out;
    }
    draft.reset();
    namespaces.leave(0);
    recorder.reset();
    undeclared.reset(unknown);
    walker.reset();
    root.open(null, plan, path);
  }

  private Map<String, String> outerNamespaces() {
    return output == null ? scope : output.namespaces();
  }

  private @Nullable String attributeValue(XMLStreamReader in, @Nullable QName name) {
    String value = null;
    for (int i = 0; name != null && i < in.getAttributeCount(); i++) {
      if (in.getAttributeLocalName(i).equals(name.getLocalPart())) {
        if (name.getNamespaceURI().equals(Namespaces.orEmpty(in.getAttributeNamespace(i)))) {
          return in.getAttributeValue(i);
        }
        value = options.ignoreNamespaces() ? in.getAttributeValue(i) : null;
      }
    }
    return value;
  }
}
