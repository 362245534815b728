package dev.xsdtable.maven.internal.pack;

import java.nio.file.Path;

/**
 * One of a project's dependencies.
 *
 * @param name its group and versioned name, such as {@code org.slf4j/slf4j-api-2.0.17}
 * @param file its jar, or its folder of classes if this build has not made the jar
 */
public record Library(String name, Path file) {}
