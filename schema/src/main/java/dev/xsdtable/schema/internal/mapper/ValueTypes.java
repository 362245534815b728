package dev.xsdtable.schema.internal.mapper;

import com.sun.xml.xsom.XSFacet;
import com.sun.xml.xsom.XSListSimpleType;
import com.sun.xml.xsom.XSSimpleType;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.Lexical;
import dev.xsdtable.schema.internal.model.Notation;
import dev.xsdtable.schema.internal.model.ValueType;
import dev.xsdtable.schema.internal.model.WhiteSpace;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.XMLConstants;

/** Decides how the text of each XSD simple type is read, and into which column type. */
final class ValueTypes {
  static final ValueType ANY_TEXT =
      ValueType.of(ColumnType.STRING).toBuilder().xsdType("string").build();

  private static final int NUMERIC_INTEGER_DIGITS = 29;
  private static final int NUMERIC_FRACTION_DIGITS = 9;

  private final ColumnType unprovenDecimal;
  private final Map<XSSimpleType, ValueType> known = new HashMap<>();

  /** The instances that stand for decimals whose facets prove that they fit NUMERIC. */
  private final Set<ValueType> proven = Collections.newSetFromMap(new IdentityHashMap<>());

  ValueTypes(ColumnType unprovenDecimal) {
    this.unprovenDecimal = unprovenDecimal;
  }

  ValueType of(XSSimpleType type) {
    ValueType value = known.get(type);
    if (value == null) {
      value = derive(type);
      known.put(type, value);
      XSListSimpleType list = type.getBaseListType();
      XSSimpleType item = list == null ? type : list.getItemType();
      if (value.lexical() == Lexical.DECIMAL && provenNumeric(item)) {
        proven.add(value);
      }
    }
    return value;
  }

  /** Returns a type in a notation, of which all that was proven still holds. */
  ValueType written(ValueType type, Notation notation) {
    ValueType written = type.written(notation);
    if (proven.contains(type)) {
      proven.add(written);
    }
    return written;
  }

  /** Returns whether a setting has made NUMERIC of a decimal that may not fit it. */
  boolean isNarrowed(ValueType type) {
    return type.column() == ColumnType.NUMERIC
        && type.xsdType().equals("decimal")
        && !proven.contains(type);
  }

  /** Returns a type that takes the values of all these, for a name declared more than once. */
  ValueType ofAny(List<XSSimpleType> types) {
    List<ValueType> distinct = types.stream().map(this::of).distinct().toList();
    ValueType first = distinct.get(0);
    if (distinct.size() == 1) {
      return first;
    }
    if (distinct.stream().allMatch(other -> unlisted(other).equals(unlisted(first)))) {
      return distinct.stream().anyMatch(other -> other.enumeration().isEmpty())
          ? unlisted(first)
          : first.toBuilder()
              .enumeration(
                  distinct.stream().flatMap(t -> t.enumeration().stream()).distinct().toList())
              .build();
    }
    return union(distinct);
  }

  private static ValueType unlisted(ValueType type) {
    return type.toBuilder().enumeration(List.of()).build();
  }

  private ValueType derive(XSSimpleType type) {
    List<String> enumeration =
        type.getFacets(XSFacet.FACET_ENUMERATION).stream()
            .map(facet -> facet.getValue().value)
            .distinct()
            .toList();
    XSSimpleType origin = type;
    while (origin.isRestriction() && origin.getSimpleBaseType() != null) {
      origin = origin.getSimpleBaseType();
    }
    if (origin.isList()) {
      ValueType.Builder list = of(origin.asList().getItemType()).toBuilder().list(true);
      if (!enumeration.isEmpty()) {
        list.enumeration(
            enumeration.stream()
                .flatMap(items -> Arrays.stream(items.strip().split("\\s+", -1)))
                .filter(item -> !item.isEmpty())
                .distinct()
                .toList());
      }
      return list.whiteSpace(WhiteSpace.COLLAPSE).build();
    }
    if (origin.isUnion()) {
      List<ValueType> members = new ArrayList<>();
      origin.asUnion().forEach(member -> members.add(of(member)));
      ValueType union = union(members);
      return enumeration.isEmpty() ? union : union.toBuilder().enumeration(enumeration).build();
    }
    ValueType atomic = atomic(type);
    // A listed QName means what its prefix means in the XSD, so its spelling proves nothing.
    return atomic.lexical() == Lexical.QNAME
        ? atomic
        : atomic.toBuilder().enumeration(enumeration).build();
  }

  private static ValueType union(List<ValueType> alternatives) {
    List<ValueType> members =
        alternatives.stream()
            .flatMap(
                member ->
                    member.lexical() == Lexical.UNION
                            && !member.list()
                            && member.enumeration().isEmpty()
                        ? member.members().stream()
                        : Stream.of(member))
            .distinct()
            .toList();
    if (members.size() <= 1) {
      return members.isEmpty() ? ANY_TEXT : members.get(0);
    }
    ColumnType first = members.get(0).column();
    boolean agree = members.stream().allMatch(member -> member.column() == first && !member.list());
    return ValueType.builder(Lexical.UNION, agree ? first : ColumnType.STRING)
        .whiteSpace(Collections.min(members.stream().map(ValueType::whiteSpace).toList()))
        .members(members)
        .xsdType("union")
        .build();
  }

  private ValueType atomic(XSSimpleType type) {
    List<String> builtIns = new ArrayList<>();
    XSSimpleType nearest = null;
    for (XSSimpleType base = type; base != null; base = base.getSimpleBaseType()) {
      if (isBuiltIn(base)) {
        builtIns.add(base.getName());
        nearest = nearest == null ? base : nearest;
      }
    }
    if (nearest == null || builtIns.size() < 2) {
      return ANY_TEXT;
    }
    ValueType.Builder value =
        switch (builtIns.get(builtIns.size() - 2)) {
          case "boolean" -> ValueType.builder(Lexical.BOOLEAN, ColumnType.BOOL);
          case "decimal" -> builtIns.contains("integer") ? integer(type, nearest) : decimal(type);
          case "float" -> ValueType.builder(Lexical.FLOAT, ColumnType.FLOAT64);
          case "double" -> ValueType.builder(Lexical.DOUBLE, ColumnType.FLOAT64);
          case "dateTime" -> ValueType.builder(Lexical.DATE_TIME, ColumnType.TIMESTAMP);
          case "date" -> ValueType.builder(Lexical.DATE, ColumnType.DATE);
          case "time" -> ValueType.builder(Lexical.TIME, ColumnType.TIME);
          case "base64Binary" -> ValueType.builder(Lexical.BASE64, ColumnType.BYTES);
          case "hexBinary" -> ValueType.builder(Lexical.HEX, ColumnType.BYTES);
          case "QName", "NOTATION" -> ValueType.builder(Lexical.QNAME, ColumnType.STRING);
          case "duration" -> ValueType.builder(Lexical.DURATION, ColumnType.STRING);
          case "gYear" -> ValueType.builder(Lexical.G_YEAR, ColumnType.STRING);
          case "gYearMonth" -> ValueType.builder(Lexical.G_YEAR_MONTH, ColumnType.STRING);
          case "gMonth" -> ValueType.builder(Lexical.G_MONTH, ColumnType.STRING);
          case "gMonthDay" -> ValueType.builder(Lexical.G_MONTH_DAY, ColumnType.STRING);
          case "gDay" -> ValueType.builder(Lexical.G_DAY, ColumnType.STRING);
          default -> ValueType.builder(Lexical.STRING, ColumnType.STRING);
        };
    WhiteSpace whiteSpace =
        switch (type.getFacet(XSFacet.FACET_WHITESPACE).getValue().value.strip()) {
          case "preserve" -> WhiteSpace.PRESERVE;
          case "replace" -> WhiteSpace.REPLACE;
          default -> WhiteSpace.COLLAPSE;
        };
    return value.whiteSpace(whiteSpace).xsdType(builtIns.get(0)).build();
  }

  private static boolean isBuiltIn(XSSimpleType type) {
    return type.isGlobal() && type.getTargetNamespace().equals(XMLConstants.W3C_XML_SCHEMA_NS_URI);
  }

  private static ValueType.Builder integer(XSSimpleType type, XSSimpleType builtIn) {
    List<BigInteger> bounds = NumberRange.of(type).ends().map(BigDecimal::toBigInteger).toList();
    ColumnType column;
    if (bounds.stream().allMatch(bound -> bound.bitLength() < Long.SIZE)) {
      column = ColumnType.INT64;
    } else if (bounds.stream().map(BigDecimal::new).allMatch(ValueTypes::fitsNumeric)) {
      column = ColumnType.NUMERIC;
    } else {
      column = ColumnType.BIGNUMERIC;
    }
    NumberRange range = NumberRange.of(builtIn);
    // JAXB holds such a type in an int, and would wrap a larger value round without a word.
    if (bounds.size() == 2 && bounds.stream().allMatch(bound -> bound.bitLength() < Integer.SIZE)) {
      range = range.within(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }
    return ValueType.builder(Lexical.INTEGER, column)
        .min(range.min() == null ? null : range.min().toBigInteger())
        .max(range.max() == null ? null : range.max().toBigInteger());
  }

  private ValueType.Builder decimal(XSSimpleType type) {
    return ValueType.builder(
        Lexical.DECIMAL, provenNumeric(type) ? ColumnType.NUMERIC : unprovenDecimal);
  }

  /** Returns whether the facets prove that each value of a decimal type fits NUMERIC. */
  private static boolean provenNumeric(XSSimpleType type) {
    NumberRange range = NumberRange.of(type);
    return range.fractionDigits() <= NUMERIC_FRACTION_DIGITS
        && range.ends().filter(ValueTypes::fitsNumeric).count() == 2;
  }

  private static boolean fitsNumeric(BigDecimal bound) {
    return bound.precision() - bound.scale() <= NUMERIC_INTEGER_DIGITS;
  }
}
