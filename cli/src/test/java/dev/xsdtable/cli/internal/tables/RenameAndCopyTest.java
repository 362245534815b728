package dev.xsdtable.cli.internal.tables;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.xsdtable.cli.internal.Workbench;
import dev.xsdtable.runtime.Row;
import dev.xsdtable.runtime.XsdTable;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RenameAndCopyTest extends Workbench {
  private static final String ENTRY = "--xsd ~/bank.xsd --row Entry --exclude Detail ";

  @BeforeEach
  void writeTheBank() throws IOException {
    xsd(
        "bank.xsd",
        "",
        record(
                "Report",
                ONE,
                value("Id", "xs:string", ONE),
                record(
                    "Entry",
                    MANY,
                    value("Amt", "Money", ONE),
                    value("Ref", "xs:string", OPTIONAL),
                    record(
                        "Booked",
                        ONE,
                        value("Day", "xs:date", OPTIONAL),
                        value("Time", "xs:dateTime", OPTIONAL)),
                    record("Detail", MANY, value("Fee", "xs:int", ONE))))
            + """
            <xs:complexType name='Money'><xs:simpleContent><xs:extension base='xs:decimal'>
              <xs:attribute name='Ccy'/>
            </xs:extension></xs:simpleContent></xs:complexType>
            """);
    write(
        "march.xml",
        """
        <Report><Id>S1</Id>
        <Entry><Amt Ccy='EUR'>5</Amt><Ref>12</Ref><Booked><Day>2026-03-02</Day></Booked></Entry>
        <Entry><Amt>7.5</Amt><Ref>x</Ref><Booked><Time>2026-03-03T23:30:00Z</Time></Booked></Entry>
        <Entry><Amt>9</Amt><Booked/></Entry>
        </Report>
        """);
  }

  private List<String> valuesOf(String column, String flags) throws IOException {
    List<String> values = new ArrayList<>();
    for (String row : run("load --to - " + flags + " ~/march.xml").exits(0).lines()) {
      values.add(new ObjectMapper().readTree(row).path(column).asText("NULL"));
    }
    return values;
  }

  @Test
  void namesAnyColumn() {
    assertThat(
            rows(
                ENTRY
                    + "--context Report/Id --rename Report/Id=report --rename Amt=amount --rename Amt/@Ccy=currency --rename Amt/text()=n --rename Booked/Day=on ~/march.xml"))
        .startsWith(
            "{'amount':{'n':'5','currency':'EUR'},'Ref':'12','Booked':{'on':'2026-03-02'},'report':'S1'}");
  }

  @Test
  void namesTheLoadersOwnColumnsForXmlAndForJson() throws IOException {
    String flags = ENTRY + "--provenance --rename _line=source_line ";
    assertThat(valuesOf("source_line", flags.strip())).containsExactly("2", "3", "4");
    write("in.json", "{\"Amt\":{\"value\":1},\"Booked\":{}}");
    assertThat(rows(flags + "--column n=Amt --input-format json ~/in.json"))
        .singleElement()
        .asString()
        .contains("'source_line':1", "'n':'1'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--type Booked=JSON ", "--max-columns 1 "})
  void copiesTheFirstValueThatIsPresentEvenOutOfJson(String folding) throws IOException {
    String flags = ENTRY + folding + "--column day:DATE=Booked/Day|Booked/Time --partition-by day";
    assertThat(valuesOf("day", flags)).containsExactly("2026-03-02", "2026-03-03", "NULL");
    assertThat(valuesOf("day", flags + " --timezone Asia/Tokyo"))
        .containsExactly("2026-03-02", "2026-03-04", "NULL");
  }

  @Test
  void copiesTextAttributesAndContextInTheirOwnTypeOrAnother() throws IOException {
    String flags =
        ENTRY
            + "--context Report/Id --rename Amt=a --column n=Amt --column ccy=Amt/@Ccy --column key=Ref|Report/Id --column at:STRING=Booked/Time --column f:FLOAT64=Amt";
    assertThat(columns(flags))
        .endsWith(
            "n BIGNUMERIC NULLABLE",
            "ccy STRING NULLABLE",
            "key STRING NULLABLE",
            "at STRING NULLABLE",
            "f FLOAT64 NULLABLE",
            "Id STRING NULLABLE");
    assertThat(valuesOf("key", flags)).containsExactly("12", "x", "S1");
    assertThat(valuesOf("at", flags)).containsExactly("NULL", "2026-03-03T23:30:00Z", "NULL");
    assertThat(valuesOf("f", flags).get(1)).isEqualTo("7.5");
  }

  @Test
  void aValueThatDoesNotFitItsCopyIsADeadLetterThatLoadsOnceMended() throws IOException {
    String flags = ENTRY + "--context Report/Id --column n:INT64=Ref --column report=Report/Id ";
    assertThat(rows(flags + "--dead-letter ~/bad ~/march.xml")).hasSize(2);
    assertThat(letters()).contains("for the column n", "<Ref>x</Ref>");
    write("mended.ndjson", letters().replace("<Ref>x<", "<Ref>3<"));
    assertThat(rows(flags + "--input-format dead-letters ~/mended.ndjson"))
        .singleElement()
        .asString()
        .endsWith("'n':3,'report':'S1','Id':'S1'}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " -> ",
      value = {
        "--column fee=Detail/Fee -> Detail repeats",
        "--column b=Booked -> is a RECORD",
        "--column b=Booked/Dya -> Day",
        "--column b= -> Entry has no",
        "--column b=Ref| -> Entry has no",
        "--column b=Booked/Day|Booked/Time -> b:TYPE",
        "--column b:BOOL=Booked/Day -> cannot be copied as BOOL",
        "--column b:RECORD=Ref -> not one of the types",
        "--column b -> NAME:TYPE",
        "--column ref=Amt -> there is a column Ref",
        "--column a=Ref --column b=a -> itself made by",
        "--column other.b=Ref -> the table is entry",
        "--column a`;b=Ref -> not a name",
        "--rename Amt=REF -> there is a column Ref",
        "--rename Amt=_PARTITIONTIME -> reserves",
        "--rename Amt= -> not a name",
        "--rename Amt -> PATH=NAME",
        "--rename Amount=a -> Entry has no Amount"
      })
  void aWrongSettingIsRefusedBeforeAnyFileIsRead(String flags, String advice) {
    assertThat(
            run("load --to - --xsd ~/bank.xsd --row Entry " + flags + " ~/absent.xml")
                .exits(2)
                .err())
        .contains(advice)
        .doesNotContain("absent.xml");
  }

  @Test
  void partitioningByANestedValueNamesTheCopyThatWouldDo() {
    assertThat(run("schema " + ENTRY + "--partition-by Booked/Day").exits(1).err())
        .contains("--column NAME=Booked/Day");
  }

  @Test
  void reachesTheDdlAndTheDictionary() {
    String flags = ENTRY + "--rename Ref=select --column day=Booked/Day --partition-by day";
    assertThat(run("schema --format sql " + flags).exits(0).out())
        .contains("`select` STRING", "PARTITION BY");
    assertThat(run("schema --format markdown " + flags).exits(0).out())
        .contains("| `select` | STRING | NULLABLE | `Ref` |", "A copy of Booked/Day.");
  }

  @Test
  void aBaselineHoldsNamesAndSourcesAndReportsAChangeOfEither() throws IOException {
    String flags = ENTRY + "--rename Amt=amount --column c=Ref";
    saveBaseline(flags);
    String check = "check --baseline ~/baseline.json ";
    assertThat(run(check + flags).exits(0).out()).isEmpty();
    assertThat(run(check + flags.replace("amount", "total")).exits(1).out())
        .contains("[column-removed] entry.amount", "[column-added] entry.total");
    assertThat(run(check + flags.replace("c=Ref", "c=Amt/@Ccy")).out())
        .contains("[column-path-changed] entry.c");
  }

  @Test
  void fillsTheColumnsOfAnExistingTable() throws IOException {
    String flags = ENTRY + "--rename Ref=ref_no --column day=Booked/Day";
    write("table.json", run("schema " + flags).exits(0).out());
    assertThat(rows(flags + " --schema ~/table.json ~/march.xml"))
        .isEqualTo(rows(flags + " ~/march.xml"));
    assertThat(
            valuesOf(
                "day",
                "--schema ~/table.json --row Entry --unknown ignore --column day=Booked/Day"))
        .startsWith("2026-03-02");
  }

  @Test
  void worksWithAnInferredMapping() throws IOException {
    assertThat(valuesOf("day", "--row Entry --rename Booked=b --column day=Booked/Day"))
        .containsExactly("2026-03-02", "NULL", "NULL");
  }

  @Test
  void theJavaApiHasBoth() {
    XsdTable bank =
        XsdTable.mapping()
            .xsd(dir.resolve("bank.xsd"))
            .row("Entry")
            .rename("Ref", "reference")
            .column("day:DATE=Booked/Day")
            .build();
    try (Stream<Row> rows = bank.table("entry").read(dir.resolve("march.xml"))) {
      Row first = rows.findFirst().orElseThrow();
      assertThat(first.get("reference")).isEqualTo("12");
      assertThat(first.get("day")).isEqualTo(LocalDate.of(2026, 3, 2));
    }
  }
}
