package dev.xsdtable.schema.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.Xsds;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.ReadOptions;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MappingCodecTest {
  @TempDir Path directory;

  private static Mapping mapping(Path folder) {
    return new Xsds(folder)
        .declare(
            """
            <xs:element name='feed'><xs:complexType>
              <xs:sequence><xs:element name='r' type='Part'/></xs:sequence>
              <xs:attribute ref='xml:lang'/>
            </xs:complexType>
              <xs:key name='k'><xs:selector xpath='r'/><xs:field xpath='@id'/></xs:key>
              <xs:keyref name='f' refer='k'><xs:selector xpath='r'/><xs:field xpath='@up'/></xs:keyref>
            </xs:element>
            <xs:complexType name='Part'>
              <xs:choice maxOccurs='2'>
                <xs:element name='part' type='Part' nillable='true'/>
                <xs:element name='flag'><xs:complexType/></xs:element>
                <xs:element name='free'/>
                <xs:element name='lists' type='xs:IDREFS'/>
                <xs:any namespace='urn:x'/>
              </xs:choice>
              <xs:attribute name='id' type='xs:unsignedLong' use='required'/>
              <xs:attribute name='up' default=''/>
              <xs:attribute name='secret'/>
            </xs:complexType>
            <xs:complexType name='More'><xs:complexContent><xs:extension base='Part'>
              <xs:attribute name='u'><xs:simpleType><xs:restriction>
                <xs:simpleType><xs:union memberTypes='xs:int xs:date'/></xs:simpleType>
                <xs:enumeration value='1'/>
              </xs:restriction></xs:simpleType></xs:attribute>
            </xs:extension></xs:complexContent></xs:complexType>
            """)
        .table(
            table ->
                table
                    .row("r")
                    .contexts(List.of("feed/@lang"))
                    .excludes(List.of("@secret"))
                    .partitionBy("_loaded_at:HOUR")
                    .clusterBy(List.of("id")))
        .settings(
            settings ->
                settings
                    .provenance(true)
                    .reading(
                        new ReadOptions(
                            ZoneId.of("Asia/Tokyo"),
                            ReadOptions.Unknown.KEEP,
                            true,
                            true,
                            false,
                            true,
                            true,
                            true)))
        .mapping();
  }

  @Test
  void readsBackAllThatTheRuntimeNeeds() {
    Mapping mapping = mapping(directory);
    assertThat(mapping.findings()).isEmpty();
    assertThat(mapping.relations()).hasSize(1);

    assertThat(MappingCodec.read(MappingCodec.write(mapping)))
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> true, Location.class)
        .isEqualTo(mapping);
  }

  @Test
  void textIsTheSameInAnyFolder() {
    assertThat(MappingCodec.write(mapping(directory.resolve("here"))))
        .isEqualTo(MappingCodec.write(mapping(directory.resolve("there"))));
  }

  @Test
  void newerVersionIsRefused() {
    assertThatThrownBy(() -> MappingCodec.read("{\"xsdtableMapping\": 999}"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("has version 999, and this xsdtable reads up to version");
  }

  @Test
  void theFirstVersionIsRead() {
    Mapping mapping =
        MappingCodec.read(
            """
            {"xsdtableMapping":1,"timezone":"Z","unknown":"REJECT",
             "tables":[{"name":"r","row":["r"],"shape":0}],
             "shapes":[{"columns":[
               {"name":"id","source":"ATTRIBUTE","mode":"NULLABLE","value":0,"xml":"id"}]}],
             "values":[{"lexical":"INTEGER","column":"INT64","whiteSpace":"COLLAPSE"}],
             "outline":[{"open":true}]}""");

    assertThat(mapping.tables().get(0).shape().columns())
        .extracting(column -> column.name() + " " + column.type())
        .containsExactly("id INT64");
  }

  @Test
  void damagedTextIsRefused() {
    String text = MappingCodec.write(mapping(directory)).replace("\"shape\":0", "\"shape\":99");
    assertThatThrownBy(() -> MappingCodec.read(text))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("damaged");
  }
}
