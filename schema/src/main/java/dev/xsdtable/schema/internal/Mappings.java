package dev.xsdtable.schema.internal;

import dev.xsdtable.schema.internal.follow.SchemaFollower;
import dev.xsdtable.schema.internal.mapper.Mapper;
import dev.xsdtable.schema.internal.mapper.Usage;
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
    if (!settings.samples().isEmpty()) {
      throw new IllegalArgumentException("the samples have not been read");
    }
    return build(settings, xsds, new Usage());
  }

  /** Returns the mapping, for a caller that has also read the settings' samples. */
  public static Mapping build(MappingSettings settings, XsdSet xsds, Usage samples) {
    return new Mapper(settings, xsds, samples, settings.prune()).map();
  }

  /** Returns the mapping of XSDs that declare only what the input uses: none of it is pruned. */
  public static Mapping inferred(MappingSettings settings) {
    return new Mapper(settings, XsdSet.load(settings), new Usage(), false).map();
  }
}
