package dev.xsdtable.runtime.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.events.EntityDeclaration;

/**
 * What stands before a document's root and bears on how it is parsed.
 *
 * @param text an XML 1.1 declaration, a DOCTYPE, both or neither
 * @param thorough whether it takes {@link XmlParsers#thorough}
 * @param entities the replacement text of each internal entity, if any of them holds markup
 */
public record Prolog(String text, boolean thorough, Map<String, String> entities) {
  /** The usual case. */
  public static final Prolog NONE = new Prolog("", false, Map.of());

  /** That of an XML 1.1 document, before any DOCTYPE. */
  public static final Prolog XML_11 = new Prolog("<?xml version=\"1.1\"?>", true, Map.of());

  /** Returns this prolog's version with a DOCTYPE, which it checks. */
  public Prolog withDoctype(String doctype) throws XMLStreamException {
    Prolog version = text.startsWith("<?xml") ? XML_11 : NONE;
    String both = version.text + doctype;
    if (doctype.indexOf('[') < 0) {
      return new Prolog(both, version.thorough, Map.of());
    }
    return both.equals(text) ? this : new Prolog(both, true, Subset.markupEntities(both));
  }

  public byte[] bytes() {
    return text.getBytes(UTF_8);
  }

  /** Apart, so that Woodstox is loaded only for a document that needs it. */
  private static final class Subset {
    /** A percent sign in disguise lets parameter entities double each other, unchecked. */
    private static final Pattern HIDDEN_REFERENCE =
        Pattern.compile(
            "<!ENTITY\\s+%[^>]*&#(?:0*3[78]|x0*2[56]);|<!ENTITY\\s+%[^>]*<!ENTITY\\s+%");

    static Map<String, String> markupEntities(String prolog) throws XMLStreamException {
      if (HIDDEN_REFERENCE.matcher(prolog).find()) {
        throw new XMLStreamException("parameter entities that build others are not supported");
      }
      // Attribute defaults are expanded as they are declared. No reference adds more than the
      // DOCTYPE is long, so this many cannot exhaust memory.
      long references = 5L * XmlLimits.MAX_EXPANSION / prolog.length();
      XMLStreamReader in =
          ExpandingReader.newFactory(references)
              .createXMLStreamReader(new StringReader(prolog + "<_/>"));
      try {
        in.next();
      } catch (XMLStreamException e) {
        throw ExpandingReader.recognized(e);
      }
      Map<String, String> entities = new HashMap<>();
      if (in.getProperty("javax.xml.stream.entities") instanceof List<?> declarations) {
        for (Object declaration : declarations) {
          if (declaration instanceof EntityDeclaration entity && entity.getSystemId() == null) {
            entities.put(entity.getName(), entity.getReplacementText());
          }
        }
      }
      in.close();
      entities.keySet().removeAll(List.of("lt", "gt", "amp", "apos", "quot"));
      return entities.values().stream().anyMatch(text -> text.contains("<")) ? entities : Map.of();
    }
  }
}
