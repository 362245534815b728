package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.fuzz.FuzzTarget;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Any content of a feed reads alike the fast way and the parser's way, new or learnt. */
public class FastWayFuzzTest extends FuzzTarget {
  private static final List<Mapping> MAPPINGS =
      Stream.concat(
              FastWayTest.numbers().mapToObj(FastWayTest::mapping),
              Stream.of(ReadOptions.Unknown.values()).map(MixedContentTest::prose))
          .toList();

  /** The first byte, as a digit, chooses the mapping, and the rest is the content. */
  @Override
  protected void check(byte[] input) {
    if (input.length == 0) {
      return;
    }
    String content = new String(input, 1, input.length - 1, UTF_8);
    try (BothWays ways =
        new BothWays(MAPPINGS.get(Math.floorMod(input[0] - '0', MAPPINGS.size())))) {
      ways.read(FastWayTest.START + content + content + "</feed>");
    }
  }

  @Override
  protected List<String> seeds() {
    TableMapping table = MAPPINGS.get(0).tables().get(0);
    RandomRecords records = new RandomRecords(new Random(1));
    List<String> seeds = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      seeds.add(i % FastWayTest.mappings() + records.next(table.path().element(), table.shape()));
    }
    seeds.add("0<r id='&#x41;\r\n'><s>&lt;<![CDATA[]]]]><!---->é</s><n>1</n></r><r><n/></r>");
    seeds.add("1<r><n>-12</n><when>2024-02-29T23:59:59.5+01:00</when><x a='1'>y</x></r>");
    seeds.add("2<r xmlns:p='urn:t' p:q='a'><p:n>1</p:n><amount ccy=''>-0.50</amount></r>");
    seeds.add("3<head>h</head><r><n>1</n><party xsi:nil='true'/><flag/></r>");
    seeds.add("5<r><p on='2024-02-29T12:00:00.1234567Z'>\n<b>x</b>\n<p>a\nb</p><p/> </p></r>");
    seeds.add("6<r><p><box><p>a</p><u/></box> <!--c--><p><b/>&amp;</p>text</p></r>");
    seeds.add("7<r><p><p><at>2024-02-29T12:00:00Z</at><o:x xmlns:o='urn:o'/></p></p></r>");
    return seeds;
  }

  @Override
  protected int shortSearch() {
    return 1_500;
  }
}
