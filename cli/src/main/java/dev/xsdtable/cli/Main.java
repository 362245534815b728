package dev.xsdtable.cli;

import dev.xsdtable.runtime.internal.cli.Commands;
import dev.xsdtable.runtime.internal.cli.Terminal;

/** The entry point of {@code xsdtable.jar}. */
public final class Main {
  private Main() {}

  /** Runs the command line, and exits with its status. */
  public static void main(String[] args) {
    System.exit(Commands.execute(Terminal.system(), args));
  }
}
