package dev.xsdtable.testing.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** An error answer of a REST API. To a test that calls the cloud directly, it is a bad argument. */
public final class Refusal extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final String reason;

  public Refusal(int status, String reason, String message) {
    super(message);
    this.status = status;
    this.reason = reason;
  }

  public static Refusal invalid(String message) {
    return new Refusal(400, "invalid", message);
  }

  public static Refusal notFound(String message) {
    return new Refusal(404, "notFound", message);
  }

  public static Refusal conditionNotMet(String message) {
    return new Refusal(412, "conditionNotMet", message);
  }

  /** Refuses what the real service would do, with a status that clients do not retry. */
  public static Refusal notModelled(String what) {
    return new Refusal(400, "notImplemented", "The local cloud does not model " + what);
  }

  public int status() {
    return status;
  }

  /** Returns the entry for a list of errors, in an answer or a job's status. */
  public ObjectNode toJson() {
    return Json.object().put("reason", reason).put("message", getMessage());
  }
}
