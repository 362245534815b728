package dev.xsdtable.schema.internal.mapper;

import com.sun.xml.xsom.XSFacet;
import com.sun.xml.xsom.XSSimpleType;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.xsd.Components;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the facets of a decimal or integer type prove about its values.
 *
 * @param min the least value, if there is one
 * @param max the greatest value, if there is one
 * @param fractionDigits the most digits after the point
 */
record NumberRange(@Nullable BigDecimal min, @Nullable BigDecimal max, int fractionDigits) {
  /** More than any column holds, and few enough to compute with. */
  private static final int MANY_DIGITS = 100;

  static NumberRange of(XSSimpleType type) {
    int total = digits(type, XSFacet.FACET_TOTALDIGITS);
    int fraction = Math.min(total, digits(type, XSFacet.FACET_FRACTIONDIGITS));
    BigDecimal step = BigDecimal.ONE.movePointLeft(fraction);
    List<BigDecimal> lows = numbers(type, XSFacet.FACET_MININCLUSIVE);
    List<BigDecimal> highs = numbers(type, XSFacet.FACET_MAXINCLUSIVE);
    numbers(type, XSFacet.FACET_MINEXCLUSIVE).forEach(bound -> lows.add(bound.add(step)));
    numbers(type, XSFacet.FACET_MAXEXCLUSIVE).forEach(bound -> highs.add(bound.subtract(step)));
    if (type.getFacet(XSFacet.FACET_TOTALDIGITS) != null) {
      BigDecimal nines = BigDecimal.TEN.pow(total).subtract(BigDecimal.ONE);
      lows.add(nines.negate());
      highs.add(nines);
    }
    List<BigDecimal> listed = numbers(type, XSFacet.FACET_ENUMERATION);
    if (!listed.isEmpty()) {
      lows.add(Collections.min(listed));
      highs.add(Collections.max(listed));
      fraction = Collections.max(listed.stream().map(n -> n.stripTrailingZeros().scale()).toList());
    }
    return new NumberRange(
        lows.isEmpty() ? null : Collections.max(lows),
        highs.isEmpty() ? null : Collections.min(highs),
        fraction);
  }

  NumberRange within(long least, long greatest) {
    BigDecimal low = BigDecimal.valueOf(least);
    BigDecimal high = BigDecimal.valueOf(greatest);
    return new NumberRange(
        min == null ? low : min.max(low), max == null ? high : max.min(high), fractionDigits);
  }

  /** Returns the ends that are bounded. */
  Stream<BigDecimal> ends() {
    return Stream.concat(Stream.ofNullable(min), Stream.ofNullable(max));
  }

  private static int digits(XSSimpleType type, String facet) {
    return numbers(type, facet).stream()
        .reduce(BigDecimal.valueOf(MANY_DIGITS), BigDecimal::min)
        .max(BigDecimal.ZERO)
        .intValue();
  }

  private static List<BigDecimal> numbers(XSSimpleType type, String name) {
    List<BigDecimal> numbers = new ArrayList<>();
    for (XSFacet facet : type.getFacets(name)) {
      String text = facet.getValue().value.strip();
      if (!text.matches("[+-]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][+-]?[0-9]{1,3})?")) {
        throw new UsageException(
            Components.location(facet) + ": xs:" + name + " \"" + text + "\" is not a number");
      }
      numbers.add(new BigDecimal(text));
    }
    return numbers;
  }
}
