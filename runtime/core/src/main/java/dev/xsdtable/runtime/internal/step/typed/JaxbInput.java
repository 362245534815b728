package dev.xsdtable.runtime.internal.step.typed;

import jakarta.xml.bind.JAXBElement;
import jakarta.xml.bind.JAXBException;
import jakarta.xml.bind.UnmarshalException;
import jakarta.xml.bind.ValidationEvent;
import jakarta.xml.bind.ValidationEventLocator;
import jakarta.xml.bind.helpers.ValidationEventLocatorImpl;
import java.util.List;
import java.util.Map;
import org.glassfish.jaxb.runtime.v2.runtime.Coordinator;
import org.glassfish.jaxb.runtime.v2.runtime.JAXBContextImpl;
import org.glassfish.jaxb.runtime.v2.runtime.JaxBeanInfo;
import org.glassfish.jaxb.runtime.v2.runtime.unmarshaller.TagName;
import org.glassfish.jaxb.runtime.v2.runtime.unmarshaller.UnmarshallerImpl;
import org.glassfish.jaxb.runtime.v2.runtime.unmarshaller.UnmarshallingContext;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXException;

/**
 * Pushes events into JAXB's unmarshaller. This is the one class that knows its inner interface,
 * which unlike SAX can give an element no text at all: the only way to leave a number null. Names
 * must be interned. Anything that JAXB complains of is an exception, after which the instance is
 * spent.
 */
final class JaxbInput {
  /** Calls this input with one element's events. */
  @FunctionalInterface
  interface Events {
    void push() throws SAXException;
  }

  private static final class Tag extends TagName {
    private final String prefix;
    private final String written;

    Tag(String namespace, String local, String prefix) {
      this.uri = namespace;
      this.local = local;
      this.prefix = prefix;
      this.written = local;
    }

    @Override
    public String getQname() {
      return prefix.isEmpty() ? written : prefix + ':' + written;
    }
  }

  /**
   * For each event JAXB puts itself in a {@code ThreadLocal}, and then restores what was there.
   * With this there, it overwrites an entry instead of making and removing one.
   */
  private static final class Placeholder extends Coordinator {
    void during(Events events) throws SAXException {
      pushCoordinator();
      try {
        events.push();
      } finally {
        popCoordinator();
      }
    }

    @Override
    protected ValidationEventLocator getLocation() {
      return new ValidationEventLocatorImpl();
    }

    @Override
    public boolean handleEvent(ValidationEvent event) {
      return false;
    }
  }

  private final UnmarshallerImpl unmarshaller;
  private final UnmarshallingContext target;
  private final JaxBeanInfo<?> rootType;
  private final Placeholder placeholder = new Placeholder();

  JaxbInput(JAXBContextImpl context, Class<?> rootType) {
    this.unmarshaller = new UnmarshallerImpl(context, null);
    this.target = unmarshaller.getContext();
    this.rootType = context.getBeanInfo(rootType);
    try {
      unmarshaller.setEventHandler(event -> false);
    } catch (JAXBException e) {
      throw new AssertionError("setting a handler cannot fail", e);
    }
  }

  /** Returns the value of the element that the events make, with these namespaces round it. */
  @Nullable Object unmarshal(Map<String, String> namespaces, Events events)
      throws SAXException, UnmarshalException {
    unmarshaller.createUnmarshallerHandler(null, false, rootType);
    target.startDocument(null, null);
    namespaces.forEach(target::startPrefixMapping);
    placeholder.during(events);
    target.endDocument();
    return ((JAXBElement<?>) target.getResult()).getValue();
  }

  /** Returns a prefix's namespace, with the declarations so far. */
  String namespaceOf(String prefix) {
    String namespace = target.getNamespaceURI(prefix);
    return namespace == null ? "" : namespace;
  }

  /** Declares prefixes and namespaces, in turns, for the next element. */
  void declare(List<String> declarations) {
    for (int i = 0; i < declarations.size(); i += 2) {
      target.startPrefixMapping(declarations.get(i), declarations.get(i + 1));
    }
  }

  void undeclare(List<String> declarations) {
    for (int i = declarations.size() - 2; i >= 0; i -= 2) {
      target.endPrefixMapping(declarations.get(i));
    }
  }

  void start(String namespace, String local, String prefix, SaxAttributes attributes)
      throws SAXException {
    Tag tag = new Tag(namespace, local, prefix);
    tag.atts = attributes;
    target.startElement(tag);
  }

  /**
   * Starts an element that must go to the wildcard, even if the class has a property of its name.
   * JAXB chooses the property by the local name, and builds the DOM from the qualified one.
   */
  void startUnderWildcard(String namespace, String local, String prefix, SaxAttributes attributes)
      throws SAXException {
    Tag tag = new Tag(namespace, local, prefix);
    tag.local = "*";
    tag.atts = attributes;
    target.startElement(tag);
  }

  /** Says that the element just started is nil, if it has a {@code JAXBElement} to say it in. */
  void markNil() {
    if (target.getCurrentState().getPrev().getTarget() instanceof JAXBElement<?> wrapper) {
      wrapper.setNil(true);
    }
  }

  void text(@Nullable String text) throws SAXException {
    if (text != null) {
      target.text(text);
    }
  }

  void end(String namespace, String local, String prefix) throws SAXException {
    target.endElement(new Tag(namespace, local, prefix));
  }
}
