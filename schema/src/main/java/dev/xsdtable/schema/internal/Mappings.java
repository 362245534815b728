package dev.xsdtable.schema.internal;

import dev.xsdtable.schema.internal.follow.SchemaFollower;
import dev.xsdtable.schema.internal.mapper.Mapper;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.xsd.XsdSet;

/** Makes the mapping from XSDs and settings. */
public final class Mappings {
  private Mappings() {}

  /**
   * Returns the mapping. Settings that name nothing are among its findings, all at once; a table
   * whose row cannot be found is left out.
   *
   * @throws UsageException if the XSDs cannot be read
   */
  public static Mapping build(MappingSettings settings) {
    if (settings.xsds().isEmpty()) {
      return SchemaFollower.withoutXsd(settings);
    }
    return build(settings, XsdSet.load(settings));
  }

  /** Returns the mapping, for a caller that has loaded the settings' XSDs already. */
  public static Mapping build(MappingSettings settings, XsdSet xsds) {
    return new Mapper(settings, xsds).map();
  }
}
