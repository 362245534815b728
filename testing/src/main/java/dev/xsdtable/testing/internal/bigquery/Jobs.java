package dev.xsdtable.testing.internal.bigquery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.xsdtable.testing.internal.Environment;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.storage.ObjectStore;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The jobs, by id. An id can be used once, which is what makes a retried insert safe. */
public final class Jobs {
  private static final Pattern JOB_ID = Pattern.compile("[\\w-]{1,1024}");

  private record Running(ObjectNode resource, LoadJob job, Instant started) {}

  private final Environment environment;
  private final Catalog catalog;
  private final ObjectStore objects;
  private final Map<String, ObjectNode> resources = new HashMap<>();
  private final Deque<Running> running = new ArrayDeque<>();

  public Jobs(Environment environment, Catalog catalog, ObjectStore objects) {
    this.environment = environment;
    this.catalog = catalog;
    this.objects = objects;
  }

  /** Accepts a job. The answer always says RUNNING, so that a client must ask for the outcome. */
  synchronized ObjectNode insert(String project, String id, ObjectNode resource) {
    if (!JOB_ID.matcher(id).matches()) {
      throw Refusal.invalid("Invalid job ID \"" + id + "\".");
    }
    if (!(resource.at("/configuration/load") instanceof ObjectNode load)) {
      throw Refusal.notModelled("jobs other than load jobs");
    }
    LoadJob job = new LoadJob(project, load, catalog, objects, environment);
    String location = catalog.location(job.destination().dataset());
    String asked = resource.at("/jobReference/location").asText(location);
    if (!asked.equalsIgnoreCase(location)) {
      throw Refusal.notFound(
          "Not found: Dataset "
              + job.destination().dataset()
              + " was not found in location "
              + asked);
    }
    String fullId = project + ":" + location + "." + id;
    if (resources.putIfAbsent(project + ":" + id, resource) != null) {
      throw Catalog.duplicate("Job " + fullId);
    }
    resource.put("kind", "bigquery#job").put("id", fullId);
    resource
        .putObject("jobReference")
        .put("projectId", project)
        .put("jobId", id)
        .put("location", location);
    resource.withObjectProperty("configuration").put("jobType", "LOAD");
    resource.putObject("status").put("state", "RUNNING");
    resource.putObject("statistics").put("creationTime", now()).put("startTime", now());
    running.addLast(new Running(resource, job, environment.now()));
    ObjectNode answer = resource.deepCopy();
    runDue();
    return answer;
  }

  /** Finds a job. Outside the US and EU multi-regions, that takes its location. */
  synchronized ObjectNode get(String project, String id, String location) {
    ObjectNode resource = resources.get(project + ":" + id);
    if (resource != null) {
      String actual = resource.at("/jobReference/location").asText();
      if (location.isEmpty() ? actual.matches("US|EU") : actual.equalsIgnoreCase(location)) {
        return resource.deepCopy();
      }
    }
    throw Refusal.notFound("Not found: Job " + project + ":" + id);
  }

  /** Carries out, in order, the jobs that have been running for long enough. */
  public synchronized void runDue() {
    while (!running.isEmpty()
        && environment.hasPassed(
            environment.limits().jobDuration(), running.getFirst().started())) {
      finish(running.removeFirst());
    }
  }

  private void finish(Running due) {
    ObjectNode status = due.resource().putObject("status").put("state", "DONE");
    ObjectNode statistics = due.resource().withObjectProperty("statistics");
    try {
      statistics.set("load", due.job().run());
    } catch (Refusal failure) {
      status.set("errorResult", failure.toJson());
      status.putArray("errors").add(failure.toJson());
    }
    statistics.put("endTime", now());
  }

  private String now() {
    return Long.toString(environment.now().toEpochMilli());
  }
}
