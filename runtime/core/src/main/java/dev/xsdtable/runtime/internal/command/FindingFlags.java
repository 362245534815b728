package dev.xsdtable.runtime.internal.command;

import picocli.CommandLine.Option;

/** The flag of every command that prints findings. */
public final class FindingFlags {
  @Option(
      names = "--all-findings",
      description = "List every finding, and not only the first few of each cause.")
  private boolean all;

  public boolean all() {
    return all;
  }
}
