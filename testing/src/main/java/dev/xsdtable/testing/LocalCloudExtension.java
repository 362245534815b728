package dev.xsdtable.testing;

import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Gives JUnit 5 tests a {@link LocalCloud} as a parameter, and closes it afterwards.
 *
 * <pre>{@code
 * @ExtendWith(LocalCloudExtension.class)
 * class OrdersTest {
 *   @Test
 *   void loads(LocalCloud cloud) { ... }
 * }
 * }</pre>
 *
 * <p>Each test gets an empty cloud, which its {@code @BeforeEach} and {@code @AfterEach} methods
 * share. If a {@code @BeforeAll} method or the constructor takes one, the whole class shares that.
 */
public final class LocalCloudExtension
    implements ParameterResolver, AfterEachCallback, AfterAllCallback {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(LocalCloudExtension.class);

  /** Called by JUnit. */
  public LocalCloudExtension() {}

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == LocalCloud.class;
  }

  @Override
  public LocalCloud resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return context
        .getStore(NAMESPACE)
        .getOrComputeIfAbsent(LocalCloud.class, key -> LocalCloud.start(), LocalCloud.class);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    closeIfOwnedBy(context);
  }

  @Override
  public void afterAll(ExtensionContext context) {
    closeIfOwnedBy(context);
  }

  private static void closeIfOwnedBy(ExtensionContext context) {
    LocalCloud cloud = context.getStore(NAMESPACE).remove(LocalCloud.class, LocalCloud.class);
    if (cloud != null) {
      cloud.close();
    }
  }
}
