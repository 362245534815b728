package dev.xsdtable.testing.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.testing.internal.Refusal;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the operation that a request asks for. The first route that matches wins. */
public final class Router {
  private final List<Route> routes = new ArrayList<>();

  /** Makes an operation from a request and the decoded variables of its path. */
  @FunctionalInterface
  public interface Handler {
    Operation handle(Request request, List<String> path);
  }

  private record Route(String method, Pattern path, Handler handler) {}

  /** Adds a route, in whose path {@code *} stands for one segment and {@code **} for the rest. */
  public void add(String method, String path, Handler handler) {
    String regex = path.replace("**", "(.+)").replace("*", "([^/]+)");
    routes.add(new Route(method, Pattern.compile(regex), handler));
  }

  Operation route(Request request) {
    for (Route route : routes) {
      Matcher match = route.path().matcher(request.rawPath());
      if (route.method().equals(request.method()) && match.matches()) {
        List<String> variables = new ArrayList<>();
        for (int i = 1; i <= match.groupCount(); i++) {
          // In a path, unlike a query, a plus sign is itself.
          variables.add(URLDecoder.decode(match.group(i).replace("+", "%2B"), UTF_8));
        }
        return route.handler().handle(request, variables);
      }
    }
    throw Refusal.notModelled(request.method() + " " + request.rawPath());
  }
}
