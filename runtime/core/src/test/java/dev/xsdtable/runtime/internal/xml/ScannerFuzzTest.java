package dev.xsdtable.runtime.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import dev.xsdtable.runtime.internal.fuzz.FuzzTarget;
import dev.xsdtable.runtime.internal.xml.scan.Dialect;
import dev.xsdtable.runtime.internal.xml.scan.Doctype;
import dev.xsdtable.runtime.internal.xml.scan.Fault;
import dev.xsdtable.runtime.internal.xml.scan.Scanner;
import dev.xsdtable.runtime.internal.xml.scan.StaxView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/**
 * The scanner finds in any element what Woodstox and the JDK's parser find. Where those two differ,
 * it agrees with one. With repairs it reads a sound element alike, and counts a repair in any
 * other.
 */
public class ScannerFuzzTest extends FuzzTarget {
  private static final String XML_11 = "<?xml version='1.1'?>";
  private static final String DOCTYPE =
      """
      <!DOCTYPE r [<!ENTITY e "a&#10;'b&#13;]]"><!ENTITY f "&e;&#38;#60;&#38;amp;"><!ENTITY o "">
      <!ENTITY loop "&loop;"><!ENTITY half "&#38;"><!ENTITY end "]]>"><!ENTITY no "&none;">
      <!ATTLIST t a CDATA " x  y " k NMTOKENS " u  v " i ID #IMPLIED c (u|v) #IMPLIED>
      <!ATTLIST p:t xmlns:p CDATA "urn:d" p:a CDATA "&f;"><!ATTLIST d xmlns CDATA "urn:d">]>""";
  private static final Doctype DECLARED = declared();

  /** What the scanner departs from the specification for, and an ordinary character like it. */
  private static final Pattern TAKEN = Pattern.compile("[\uFFFE\uFFFF\u007F-\u0084\u0086-\u009F]");

  /** The name of an instruction, in which the scanner takes a colon as it does an underscore. */
  private static final Pattern TARGET = Pattern.compile("<\\?[^\\s?<]*");

  private static final Pattern LINE_END_11 = Pattern.compile("[\u0085\u2028]");

  /** The first byte chooses the version and the DOCTYPE, and the rest is the element. */
  @Override
  protected void check(byte[] input) throws XMLStreamException {
    if (input.length == 0) {
      return;
    }
    boolean xml11 = (input[0] & 1) != 0;
    boolean declares = (input[0] & 2) != 0;
    Doctype doctype = declares ? DECLARED : Doctype.NONE;
    byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
    String text = new String(bytes, UTF_8);
    Dialect strict = new Dialect(xml11, doctype, Leniency.STRICT);
    String found = scan(bytes, strict, new ArrayList<>());

    List<Integer> repairs = new ArrayList<>();
    String repaired = scan(bytes, new Dialect(xml11, doctype, new Leniency(true, null)), repairs);
    assertTrue(
        found == null
            ? repaired == null || !repairs.isEmpty()
            : found.equals(repaired) && repairs.isEmpty(),
        text);

    if (!Arrays.equals(bytes, text.getBytes(UTF_8))) {
      // An element that ends before the first bad byte is read as ever.
      byte[] sound = Arrays.copyOf(bytes, Utf8Check.firstBadByte(bytes, 0, bytes.length));
      assertEquals(scan(sound, strict, repairs), found, text);
    }
    String plain =
        TARGET
            .matcher(TAKEN.matcher(text).replaceAll("\u00D7"))
            .replaceAll(target -> Matcher.quoteReplacement(target.group().replace(':', '_')));
    if (!plain.matches("(?s)(<\\?xml\\s|.*<!DOCTYPE).*")) {
      compare(plain, scan(plain.getBytes(UTF_8), strict, repairs), xml11, declares ? DOCTYPE : "");
    }
  }

  private static void compare(String text, String found, boolean xml11, String doctype) {
    String prolog = (xml11 ? XML_11 : "") + doctype;
    // Woodstox leaves the line ends of XML 1.1 alone, so it gets them as section 2.11 says.
    String normal = xml11 ? text.replaceAll("\r[\n\u0085]?|[\u0085\u2028]", "\n") : text;
    String woodstox =
        Events.byWoodstox(prolog + text) == null ? null : Events.byWoodstox(prolog + normal);
    String jdk = Events.byTheJdk(prolog + text);
    if (jdk == null && xml11 && found != null) {
      jdk = Events.byTheJdk(doctype + normal); // In XML 1.1 it overlooks some declared entities.
    }
    if (Objects.equals(found, woodstox) || Objects.equals(found, jdk)) {
      return;
    }
    // They know the names of the fifth edition only in XML 1.1, which has other line ends.
    boolean newNames =
        !xml11 && woodstox == null && jdk == null && text.chars().anyMatch(c -> c > 0x7F);
    if (newNames) {
      Dialect dialect =
          new Dialect(true, doctype.isEmpty() ? Doctype.NONE : DECLARED, Leniency.STRICT);
      String same = LINE_END_11.matcher(text).replaceAll("\u00D7");
      String in11 = scan(same.getBytes(UTF_8), dialect, new ArrayList<>());
      assertTrue(in11 != null && in11.length() == found.length(), text);
      compare(same, in11, true, doctype);
      return;
    }
    fail(
        "%s%nthe scanner: %s%nWoodstox: %s%nthe JDK: %s"
            .formatted(prolog + text, found, woodstox, jdk));
  }

  private static String scan(byte[] text, Dialect dialect, List<Integer> repairs) {
    Scanner scanner =
        new Scanner(dialect, (kind, place) -> repairs.add(place)).open(text, 0, Map.of());
    scanner.distrustUtf8();
    try {
      return Events.of(new StaxView(scanner));
    } catch (Fault fault) {
      assertTrue(fault.place() >= scanner.start() && fault.place() <= text.length, fault.words());
      return null;
    } catch (XMLStreamException e) {
      throw new AssertionError(e);
    }
  }

  private static Doctype declared() {
    try {
      return ParsedDoctype.parse(ParsedDoctype.newFactory(1000, ""), DOCTYPE);
    } catch (XMLStreamException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  protected List<String> seeds() {
    return List.of(
        "0<r a='1' b = \"&lt;'\t\r\n\">x &amp; &#233;&#x1F600;\r\n\r]]<t/></r >",
        "0 <!-- c --><?p d?><r><![CDATA[<a>]]]\r\n]]><!----><?q?><?a:b  c ?></r>",
        "0<p:r xmlns:p='u' xmlns='v' p:a='1' a='2' xml:lang='en'><t xmlns=''><p:t xmlns:p='w'/></t></p:r>",
        "0<r xmlns:p='u' xmlns:q='u' p:a='' q:b='' c='' d='' e='' f='' g='' h='' i=''/>",
        "0<r xmlns:xml='http://www.w3.org/XML/1998/namespace' xmlns:x='http://www.w3.org/2000/xmlns'/>",
        "0<r\u00E2nd pre\u021B='\u4E2D'><a-long.name_of_20bytes\u00B7/><\uD800\uDC00/>\uFFFF</r\u00E2nd>",
        "0<r a='R&D' p:b='\1'>&nbsp;&#55357;&#xDE00;&#0;&#X41;&#xFFFE;\2<xsi:t/></r>",
        "1<r a='\u0085\r\u0085' xmlns:p='u'>&#1;\u2028\r\u0085\r\u2028<t xmlns:p=''/><!--\u0085--></r>",
        "2<r a='&e;&f;&end;'>&e;>&f;&o;<t k=' a\tb ' i=' j' c=' u '/><p:t/><d><t a=''/></d></r>",
        "2<r><p:t xmlns:p='u' p:a=''/>&loop;&half;&end;&no;</r>",
        "1<r>]<?q <?><?a:b  ?>\\E]\\E]]]]]]</r>",
        "3<r a='&f;'>&e;&#x85;<t/></r>");
  }

  @Override
  protected int shortSearch() {
    return 5_000;
  }
}
