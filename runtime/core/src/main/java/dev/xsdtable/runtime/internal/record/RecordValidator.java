package dev.xsdtable.runtime.internal.record;

import static dev.xsdtable.runtime.internal.record.Namespaces.orEmpty;
import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.mapper.Notations;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.DataSets;
import dev.xsdtable.schema.internal.model.Lineage;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.TableMapping;
import dev.xsdtable.schema.internal.model.ValueType;
import dev.xsdtable.schema.internal.model.Xsi;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import javax.xml.validation.ValidatorHandler;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Validates records against the XSD as the transcoder reads them, with one validator for all.
 *
 * <p>A validator starts only at a global element. So each record is shown to it as a document of
 * its own, under empty ancestors that lead to the row's declaration and are never closed. Their
 * faults do not count, and keys do not reach from one record to the next.
 */
final class RecordValidator {
  private static final String PROPERTIES = "http://apache.org/xml/properties/";
  private static final Attributes NO_ATTRIBUTES = new AttributesImpl();
  private static final Shape NO_COLUMNS = new Shape("");

  /** An open element, with the type of its text if that has a notation. */
  private record Open(QName name, Shape shape, @Nullable ValueType notated) {}

  /** Faults in the order or number of an element's children. */
  private static final String MISPLACED = "cvc-complex-type.2.4";

  private final ValidatorHandler validator;
  private final TableMapping table;
  private final boolean ignoreNamespaces;
  private final Listener listener = new Listener();
  private final AttributesImpl attributes = new AttributesImpl();
  private final Deque<Open> open = new ArrayDeque<>();
  private final @Nullable ValidatedText respelt;

  /** The text of the open element, held back if it has a notation. */
  private final StringBuilder text = new StringBuilder();

  /** The starts of the messages that are about a value which stands for NULL. */
  private final List<String> excused = new ArrayList<>();

  private final boolean carriesSchema;
  private final Set<String> unordered;

  /** The depths of the open elements whose children's order the validator cannot judge. */
  private final BitSet unorderedAt = new BitSet();

  private boolean starting;

  /** The steps to the rows of linked tables, which the records come without. */
  private final List<List<String>> innerRows = new ArrayList<>();

  private final Set<String> rowsAtAnyDepth = new HashSet<>();
  private List<QName> ancestors;
  private boolean atRecordStart;

  /** How many elements of an inline schema are open. */
  private int inSchema;

  /** Takes whether a schema that is a child of the row is passed over. */
  RecordValidator(Mapping mapping, TableMapping table, boolean carriesSchema) {
    this.carriesSchema = carriesSchema;
    unordered = Set.copyOf(mapping.documents().unordered());
    this.table = table;
    ignoreNamespaces = mapping.options().ignoreNamespaces();
    respelt = Notations.isUsedIn(table.shape()) ? new ValidatedText(mapping.options()) : null;
    validator = ValidationSchema.of(mapping.documents()).newValidatorHandler();
    validator.setErrorHandler(listener);
    List<QName> steps = mapping.outline().wayTo(table.path());
    ancestors = steps.subList(0, steps.size() - 1);
    Lineage lineage = new Lineage(mapping.tables());
    for (int inner = 0; inner < mapping.tables().size(); inner++) {
      if (lineage.parent(inner) == mapping.tables().indexOf(table)) {
        lineage
            .waysFromParent(inner)
            .forEach(way -> innerRows.add(way.stream().map(QName::getLocalPart).toList()));
      } else if (lineage.isAtAnyDepth(inner)) {
        mapping
            .tables()
            .get(inner)
            .paths()
            .forEach(path -> rowsAtAnyDepth.add(path.element().getLocalPart()));
      }
    }
    try {
      validator.setProperty(PROPERTIES + "locale", Locale.ROOT);
      findDeclaration();
    } catch (SAXException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Falls back on a global element, then on the row's type, where the ancestors lead nowhere. */
  private void findDeclaration() throws SAXException {
    validator.setContentHandler(listener);
    if (!reachesDeclaration()) {
      ancestors = List.of();
      if (!reachesDeclaration()) {
        if (table.shape().types().isEmpty()) {
          throw new UsageException(
              "validate cannot reach the declaration of "
                  + table.path()
                  + ", which is local to a derived type and has no named complex type;"
                  + " make its parent the row");
        }
        validator.setProperty(
            PROPERTIES + "validation/schema/root-type-definition", table.shape().types().get(0));
      }
    }
    validator.setContentHandler(null);
  }

  private boolean reachesDeclaration() throws SAXException {
    startAncestors(Map.of());
    start(table.path().element(), NO_ATTRIBUTES);
    // A row whose own type is anyType has no named children.
    return listener.typed
        || (!ancestors.isEmpty()
            && table.shape().columns().stream().noneMatch(c -> c.xmlName() != null)
            && listener.assessed);
  }

  private void startAncestors(Map<String, String> namespaces) throws SAXException {
    open.clear();
    text.setLength(0);
    excused.clear();
    inSchema = 0;
    validator.startDocument();
    for (Map.Entry<String, String> namespace : namespaces.entrySet()) {
      validator.startPrefixMapping(namespace.getKey(), namespace.getValue());
    }
    for (QName ancestor : ancestors) {
      start(ancestor, NO_ATTRIBUTES);
    }
  }

  /**
   * Starts on the record at whose start tag the reader stands, and returns a reader that throws
   * {@link BadRecordException} from {@code next} at the first invalid event.
   */
  XMLStreamReader validating(XMLStreamReader in, Map<String, String> namespaces) {
    try {
      atRecordStart = true;
      startAncestors(namespaces);
      startElement(in);
      atRecordStart = false;
    } catch (SAXException e) {
      throw invalid(e);
    }
    return new StreamReaderDelegate(in) {
      @Override
      public int next() throws XMLStreamException {
        int event = in.next();
        if (isInSchema(in, event)) {
          return event;
        }
        try {
          switch (event) {
            case START_ELEMENT -> startElement(in);
            case END_ELEMENT -> endElement();
            case CHARACTERS, CDATA, SPACE -> characters(in);
            default -> {}
          }
        } catch (SAXException e) {
          throw invalid(e);
        }
        return event;
      }
    };
  }

  private boolean isInSchema(XMLStreamReader in, int event) {
    if (inSchema > 0) {
      inSchema += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
      return true;
    }
    if (carriesSchema
        && event == START_ELEMENT
        && open.size() == 1
        && DataSets.isSchema(orEmpty(in.getNamespaceURI()), in.getLocalName())) {
      inSchema = 1;
    }
    return inSchema > 0;
  }

  private void startElement(XMLStreamReader in) throws SAXException {
    Open element = new Open(in.getName(), NO_COLUMNS, null);
    if (ignoreNamespaces || respelt != null) {
      passText(text.toString());
      element =
          open.isEmpty()
              ? new Open(rowName(in.getName()), table.shape(), ValidatedText.notated(table.shape()))
              : declared(element);
    }
    for (int i = 0; i < in.getNamespaceCount(); i++) {
      validator.startPrefixMapping(
          orEmpty(in.getNamespacePrefix(i)), orEmpty(in.getNamespaceURI(i)));
    }
    attributes.clear();
    for (int i = 0; i < in.getAttributeCount(); i++) {
      QName name = in.getAttributeName(i);
      String value = in.getAttributeValue(i);
      if (DataSets.isBookkeeping(name.getNamespaceURI())) {
        continue;
      }
      if (ignoreNamespaces && !name.getNamespaceURI().equals(W3C_XML_SCHEMA_INSTANCE_NS_URI)) {
        Column column = namesake(element.shape(), Source.ATTRIBUTE, name);
        name = column == null || column.xmlName() == null ? name : column.xmlName();
      } else if (ignoreNamespaces && name.getLocalPart().equals("type")) {
        value = declaredType(element.shape(), value);
      }
      if (respelt != null) {
        ValueType type = ValidatedText.notated(namesake(element.shape(), Source.ATTRIBUTE, name));
        value = type == null ? value : respelt.of(type, value);
      }
      if (value == null) {
        excused.add("cvc-complex-type.4: Attribute '" + name.getLocalPart() + "'");
      } else {
        attributes.addAttribute(
            name.getNamespaceURI(), name.getLocalPart(), name.getLocalPart(), "CDATA", value);
      }
    }
    open.addLast(element);
    if (!unordered.isEmpty()) {
      String type = orEmpty(attributes.getValue(W3C_XML_SCHEMA_INSTANCE_NS_URI, "type"));
      unorderedAt.set(
          open.size(),
          unordered.contains(in.getLocalName())
              || unordered.contains(Xsi.type(type, prefix -> "").getLocalPart()));
    }
    starting = true;
    start(element.name(), attributes);
    excused.clear();
  }

  private void characters(XMLStreamReader in) throws SAXException {
    if (respelt != null && open.getLast().notated() != null) {
      text.append(in.getTextCharacters(), in.getTextStart(), in.getTextLength());
    } else {
      validator.characters(in.getTextCharacters(), in.getTextStart(), in.getTextLength());
    }
  }

  private void passText(String value) throws SAXException {
    text.setLength(0);
    if (!value.isEmpty()) {
      validator.characters(value.toCharArray(), 0, value.length());
    }
  }

  private void start(QName name, Attributes attributes) throws SAXException {
    validator.startElement(
        name.getNamespaceURI(), name.getLocalPart(), name.getLocalPart(), attributes);
  }

  private void endElement() throws SAXException {
    ValueType notated = open.getLast().notated();
    if (respelt != null && notated != null) {
      String value = respelt.of(notated, text.toString());
      passText(Objects.requireNonNullElse(value, ""));
      if (value == null) {
        excused.add("cvc-");
      }
    }
    QName name = open.getLast().name();
    starting = false;
    validator.endElement(name.getNamespaceURI(), name.getLocalPart(), name.getLocalPart());
    excused.clear();
    open.removeLast();
  }

  private boolean isWholeDocument() {
    return !table.path().anywhere() && table.path().steps().size() == 1;
  }

  private QName rowName(QName found) {
    return ignoreNamespaces
        ? new QName(table.path().element().getNamespaceURI(), found.getLocalPart())
        : found;
  }

  /** Returns a child under the name that the XSD gives it, whatever its namespace. */
  private Open declared(Open child) {
    Column column = namesake(open.getLast().shape(), Source.ELEMENT, child.name());
    if (column == null || column.xmlName() == null) {
      return child;
    }
    Content content = column.content();
    Shape shape =
        content instanceof Content.Nested nested
            ? nested.shape()
            : content instanceof Content.Json json ? json.shape() : NO_COLUMNS;
    return new Open(
        ignoreNamespaces ? column.xmlName() : child.name(),
        shape,
        content instanceof Content.Value
            ? ValidatedText.notated(column)
            : ValidatedText.notated(shape));
  }

  private static @Nullable Column namesake(Shape shape, Source source, QName name) {
    Column namesake = null;
    for (Column column : shape.columns()) {
      QName declared = column.xmlName();
      if (column.source() == source
          && declared != null
          && declared.getLocalPart().equals(name.getLocalPart())
          && (namesake == null || declared.equals(name))) {
        namesake = column;
      }
    }
    return namesake;
  }

  /** Returns an {@code xsi:type} that names the shape's type of the same local name. */
  private String declaredType(Shape shape, String spelling) throws SAXException {
    String localName = spelling.substring(spelling.indexOf(':') + 1).strip();
    for (QName type : shape.types()) {
      if (type.getLocalPart().equals(localName)) {
        String prefix = type.getNamespaceURI().isEmpty() ? "" : "xsdtable";
        validator.startPrefixMapping(prefix, type.getNamespaceURI());
        return prefix.isEmpty() ? localName : prefix + ":" + localName;
      }
    }
    return spelling;
  }

  private BadRecordException invalid(SAXException e) {
    return new BadRecordException(
        open.stream().map(o -> o.name().getLocalPart()).collect(Collectors.joining("/")),
        shorten(String.valueOf(e.getMessage())));
  }

  /** The validator quotes whole values and whole content models. */
  private static String shorten(String message) {
    String line = message.replaceAll("\\s+", " ");
    return line.length() <= 600
        ? line
        : line.substring(0, 300) + " ... " + line.substring(line.length() - 300);
  }

  /** Returns whether a fault may be only that the inner rows, and their keys, are not there. */
  private boolean missesInnerRows(String message) {
    if (message.startsWith("cvc-id.1:") || message.startsWith("cvc-identity-constraint.4.3")) {
      return !innerRows.isEmpty() || !rowsAtAnyDepth.isEmpty();
    } else if (message.startsWith(MISPLACED)
        && Stream.of(message.split("[\\s{},:'\"]+")).anyMatch(rowsAtAnyDepth::contains)) {
      return true; // It lists the elements that were expected.
    }
    // The content model is that of the element that ends, or of the parent of one that starts.
    List<String> steps =
        open.stream().skip(1).map(element -> element.name().getLocalPart()).toList();
    List<String> holder = !starting || steps.isEmpty() ? steps : steps.subList(0, steps.size() - 1);
    return message.startsWith("cvc-complex-type.2.4")
        && innerRows.stream()
            .anyMatch(
                way -> way.size() > holder.size() && way.subList(0, holder.size()).equals(holder));
  }

  private final class Listener extends DefaultHandler {
    /** Whether the last start tag had any type, and one other than {@code anyType}. */
    boolean assessed;

    boolean typed;

    @Override
    public void startElement(String uri, String localName, String name, Attributes attributes) {
      var type = validator.getTypeInfoProvider().getElementTypeInfo();
      assessed = type != null;
      typed = type != null && !"anyType".equals(type.getTypeName());
    }

    @Override
    public void error(SAXParseException e) throws SAXException {
      if (open.isEmpty()) {
        return;
      }
      String message = String.valueOf(e.getMessage());
      // At its start tag a record is out of place among ancestors that lack their other children.
      boolean misplaced =
          message.startsWith(MISPLACED)
              && (atRecordStart || unorderedAt.get(open.size() - (starting ? 1 : 0)));
      // A type that joins alternatives is the base of none of them.
      boolean alternative = message.startsWith("cvc-elt.4.3") && unorderedAt.get(open.size());
      boolean refersOutside = !isWholeDocument() && message.startsWith("cvc-id.1:");
      // XSD 1.1 allows an element several IDs, and the validator is not shown a DTD's entities.
      boolean moot =
          message.startsWith("cvc-complex-type.5.") || message.startsWith("UndeclaredEntity");
      if (!misplaced
          && !alternative
          && !moot
          && !refersOutside
          && !missesInnerRows(message)
          && excused.stream().noneMatch(message::startsWith)) {
        throw e;
      }
    }
  }
}
