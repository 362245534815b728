package dev.xsdtable.runtime;

import java.io.Serializable;

/**
 * A setting that one connector defines, such as its credentials.
 *
 * <pre>{@code
 * LoadRequest.builder().option(GoogleOptions.CREDENTIALS, credentials)
 * }</pre>
 *
 * @param name the name, which no other option has
 * @param type the class of its value
 * @param <T> the class of its value
 */
public record ConnectorOption<T>(String name, Class<T> type) implements Serializable {}
