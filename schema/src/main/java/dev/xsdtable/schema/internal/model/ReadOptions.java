package dev.xsdtable.schema.internal.model;

import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * The settings that act while XML is read, and not only on the columns.
 *
 * @param timezone the zone of a dateTime that has none
 * @param unknown what happens to undeclared content in a row
 * @param ignoreNamespaces whether names match by their local part alone
 * @param validate whether each record is validated against the XSD in full
 * @param excludeAttributes whether all attributes in a row are left out
 * @param emptyAsNull whether empty and blank text is NULL in string columns too
 * @param trim whether white space round strings is removed
 * @param looseNames whether names in a row match as {@link LooseNames} says: for a table that is
 *     followed without an XSD
 */
public record ReadOptions(
    ZoneId timezone,
    Unknown unknown,
    boolean ignoreNamespaces,
    boolean validate,
    boolean excludeAttributes,
    boolean emptyAsNull,
    boolean trim,
    boolean looseNames) {

  /** The defaults. */
  public static final ReadOptions DEFAULT = builder().build();

  /** What happens to elements and attributes in a row that the XSD does not declare. */
  public enum Unknown {
    REJECT,
    KEEP,
    IGNORE
  }

  /** Returns a builder that holds the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that holds these values. */
  public Builder toBuilder() {
    return builder()
        .timezone(timezone)
        .unknown(unknown)
        .ignoreNamespaces(ignoreNamespaces)
        .validate(validate)
        .excludeAttributes(excludeAttributes)
        .emptyAsNull(emptyAsNull)
        .trim(trim)
        .looseNames(looseNames);
  }

  /** Builds {@link ReadOptions}. */
  public static final class Builder {
    private ZoneId timezone = ZoneOffset.UTC;
    private Unknown unknown = Unknown.REJECT;
    private boolean ignoreNamespaces;
    private boolean validate;
    private boolean excludeAttributes;
    private boolean emptyAsNull;
    private boolean trim;
    private boolean looseNames;

    private Builder() {}

    public Builder timezone(ZoneId timezone) {
      this.timezone = timezone;
      return this;
    }

    public Builder unknown(Unknown unknown) {
      this.unknown = unknown;
      return this;
    }

    public Builder ignoreNamespaces(boolean ignoreNamespaces) {
      this.ignoreNamespaces = ignoreNamespaces;
      return this;
    }

    public Builder validate(boolean validate) {
      this.validate = validate;
      return this;
    }

    public Builder excludeAttributes(boolean excludeAttributes) {
      this.excludeAttributes = excludeAttributes;
      return this;
    }

    public Builder emptyAsNull(boolean emptyAsNull) {
      this.emptyAsNull = emptyAsNull;
      return this;
    }

    public Builder trim(boolean trim) {
      this.trim = trim;
      return this;
    }

    public Builder looseNames(boolean looseNames) {
      this.looseNames = looseNames;
      return this;
    }

    public ReadOptions build() {
      return new ReadOptions(
          timezone,
          unknown,
          ignoreNamespaces,
          validate,
          excludeAttributes,
          emptyAsNull,
          trim,
          looseNames);
    }
  }
}
