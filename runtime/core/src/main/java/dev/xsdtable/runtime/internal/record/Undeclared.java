package dev.xsdtable.runtime.internal.record;

import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.value.BadValueException;
import dev.xsdtable.runtime.internal.row.wire.RowTooLargeException;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.DataSets;
import dev.xsdtable.schema.internal.model.Fields;
import dev.xsdtable.schema.internal.model.ReadOptions.Unknown;
import dev.xsdtable.schema.internal.model.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Applies the {@code unknown} setting to the nodes of one record that have no column.
 *
 * <p>What is kept becomes a JSON object from paths, such as {@code Order/Line[2]/@unit}, to arrays
 * of text or XML, so that nothing overwrites anything.
 */
final class Undeclared {
  private static final String REMEDY = "; set --unknown to keep or ignore to load the record";

  private final XmlRecorder recorder;
  private final boolean carriesSchema;
  private final Map<String, List<String>> kept = new LinkedHashMap<>();
  private long keptLength;
  private long count;
  private @Nullable Notes ignored;
  private Unknown policy = Unknown.REJECT;

  /** Takes whether a row may be a whole DataSet, whose schema is then passed over. */
  Undeclared(XmlRecorder recorder, boolean carriesSchema) {
    this.carriesSchema = carriesSchema;
    this.recorder = recorder;
  }

  void reset(Unknown policy) {
    if (this.policy != policy || keptLength > 0 || ignored != null) {
      this.policy = policy;
      kept.clear();
      keptLength = 0;
      ignored = null;
    }
  }

  boolean rejects() {
    return policy == Unknown.REJECT;
  }

  boolean keeps() {
    return policy == Unknown.KEEP;
  }

  /** Returns a number that grows whenever a node is kept or counted. */
  long count() {
    return count;
  }

  /** Returns the arrays of kept values, by path. */
  Map<String, List<String>> kept() {
    return kept;
  }

  /** Adds the counts of what was ignored to those of the load. */
  void countIn(RecordConverter.Output out) {
    if (ignored != null) {
      out.notes().addAll(ignored);
    }
  }

  /** Takes the child at whose start tag the reader stands, to its end tag. */
  void element(OpenElement frame, XMLStreamReader in) throws XMLStreamException {
    String name = in.getLocalName();
    String namespace = Namespaces.orEmpty(in.getNamespaceURI());
    if (carriesSchema && frame.parent == null && DataSets.isSchema(namespace, name)) {
      skipElement(in, frame);
    } else if (rejects()) {
      throw frame.fault(name, explain(frame.plan, Source.ELEMENT, name, namespace));
    } else if (keeps()) {
      add(frame, name, recorder.copyApart(in, frame));
    } else {
      skipElement(in, frame);
      add(frame, name, "");
    }
  }

  /** Takes an attribute of the start tag at which the reader stands. */
  void attribute(OpenElement frame, XMLStreamReader in, int index) {
    String name = in.getAttributeLocalName(index);
    String namespace = Namespaces.orEmpty(in.getAttributeNamespace(index));
    if (DataSets.isBookkeeping(namespace)) {
      // .NET writes the values of hidden columns so, and those must not vanish unseen.
      if (name.startsWith("hidden")) {
        ignore(frame.path("@" + AttributeReader.key(namespace, name), false));
      }
      return;
    }
    if (rejects()) {
      throw frame.fault("@" + name, explain(frame.plan, Source.ATTRIBUTE, name, namespace));
    }
    add(frame, "@" + AttributeReader.key(namespace, name), in.getAttributeValue(index));
  }

  /** Takes an {@code xsi:type} that names none of the element's types. */
  void type(OpenElement frame, QName type, String spelling) {
    if (rejects()) {
      String expected =
          frame.plan.shape.types().stream()
              .filter(known -> known.getLocalPart().equals(type.getLocalPart()))
              .map(known -> wrongNamespace(type.getNamespaceURI(), known.getNamespaceURI()))
              .findFirst()
              .orElse("is not a type that this element may have; add the XSD that declares it");
      throw frame.fault("@xsi:type", BadValueException.quote(spelling) + " " + expected);
    }
    add(frame, "@xsi:type", spelling);
  }

  /**
   * Takes an {@code xsi:type} for which a followed table has no {@code _type}. The values that it
   * describes all have their columns, so it is kept or counted, and rejects nothing.
   */
  void typeWithoutColumn(OpenElement frame, String spelling) {
    add(frame, "@xsi:type", spelling);
  }

  /** Takes text where the XSD allows none. */
  void text(OpenElement frame, String text) {
    if (rejects()) {
      String shown = BadValueException.quote(text.strip());
      throw frame.fault("", "holds the text " + shown + ", which has no column" + REMEDY);
    }
    add(frame, "text()", text.strip());
  }

  /** Rejects content in a nil element, which is the frame or its child, unless it may pass. */
  void admitInNil(OpenElement frame, String child) {
    if (rejects()) {
      throw frame.fault(child, "is nil, but has content" + REMEDY);
    }
  }

  /** Takes the text of a nil child that has no frame. */
  void textInNil(OpenElement parent, String child, String text) {
    admitInNil(parent, child);
    add(parent, child + "/text()", text.strip());
  }

  /** Takes a CSV column or JSON member that stands beside the record's XML. */
  void field(String name, String value) {
    if (rejects()) {
      throw new BadRecordException(
          Fields.path(name),
          "stands beside the XML, and has no column; name it with --context"
              + REMEDY.replace(";", ", or"));
    }
    add(Fields.path(name), value);
  }

  private void add(OpenElement frame, String step, String value) {
    add(frame.path(step, keeps()), value);
  }

  private void add(String path, String value) {
    if (keeps()) {
      count++;
      kept.computeIfAbsent(path, p -> new ArrayList<>()).add(value);
      keptLength += path.length() + value.length();
      if (keptLength > RowTooLargeException.MAX_BYTES) {
        throw new RowTooLargeException();
      }
    } else {
      ignore(path);
    }
  }

  private void ignore(String path) {
    count++;
    ignored = ignored == null ? new Notes() : ignored;
    ignored.add(Notes.Kind.UNKNOWN_IGNORED, path, 1);
  }

  private static String explain(CompiledShape plan, Source source, String name, String namespace) {
    NameTable names = source == Source.ELEMENT ? plan.elements : plan.attributes;
    String declared = names.declaredNamespace(name);
    if (declared != null) {
      return wrongNamespace(namespace, declared);
    }
    for (Column column : plan.shape.columns()) {
      if (column.source() == source
          && new QName(namespace, name).equals(column.xmlName())
          && !column.onlyInTypes().isEmpty()) {
        String type = column.onlyInTypes().get(0).getLocalPart();
        return "needs an xsi:type such as " + type + " on its element" + REMEDY;
      }
    }
    // Another XSD can add an element to a substitution group, as GML's and NIEM's modules do.
    boolean foreign =
        source == Source.ELEMENT
            && !namespace.isEmpty()
            && plan.shape.columns().stream()
                .map(Column::xmlName)
                .noneMatch(known -> known != null && known.getNamespaceURI().equals(namespace));
    if (source == Source.ELEMENT
        && plan.slots.length == 0
        && plan.text != null
        && plan.text.column.type() == ColumnType.STRING) {
      return "is not declared here; to load the text without its tags, set the --type of "
          + plan.text.column.xmlPath()
          + " to TEXT";
    }
    return "is not declared here"
        + REMEDY
        + (foreign ? ", or give the XSD of " + describe(namespace) + " too" : "");
  }

  private static String wrongNamespace(String found, String declared) {
    return "is in "
        + describe(found)
        + ", but is declared in "
        + describe(declared)
        + "; set --ignore-namespaces to match by local name";
  }

  private static String describe(String namespace) {
    return namespace.isEmpty() ? "no namespace" : "the namespace \"" + namespace + "\"";
  }

  /** Reads from a start tag to its end tag, with {@code next} alone so that wrappers see it all. */
  static void skipElement(XMLStreamReader in, OpenElement parent) throws XMLStreamException {
    for (int depth = 1; depth > 0; ) {
      int event = in.next();
      depth += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
      parent.checkDepth(depth);
    }
  }
}
