package dev.xsdtable.maven.internal.xjc;

import com.palantir.javapoet.ClassName;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;

/**
 * What XJC compiles, and how.
 *
 * @param xsds every XSD; XJC opens no other
 * @param bindings the user's binding files
 * @param packageName the package of all classes that the bindings do not put elsewhere
 * @param dateTimeAdapter the adapter between {@code xs:dateTime} and {@code OffsetDateTime}
 */
public record XjcRequest(
    List<Xsd> xsds, List<Path> bindings, String packageName, ClassName dateTimeAdapter) {
  /**
   * One XSD.
   *
   * @param id what the others have as its {@code schemaLocation}
   * @param uri where it was found, which is how binding files name it
   * @param text its text
   * @param root whether the user named it
   */
  public record Xsd(String id, URI uri, String text, boolean root) {}
}
