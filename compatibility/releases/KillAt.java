import com.sun.jdi.Bootstrap;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import java.util.List;

/** Runs a jar, and kills it as it enters a method: {@code KillAt CLASS METHOD JAR ARGUMENT...}. */
final class KillAt {
  public static void main(String[] args) throws Exception {
    var connector = Bootstrap.virtualMachineManager().defaultConnector();
    var launch = connector.defaultArguments();
    launch.get("main").setValue("-jar " + String.join(" ", List.of(args).subList(2, args.length)));
    VirtualMachine vm = connector.launch(launch);
    var loading = vm.eventRequestManager().createClassPrepareRequest();
    loading.addClassFilter(args[0]);
    loading.enable();
    while (true) {
      EventSet events = vm.eventQueue().remove();
      for (Event event : events) {
        if (event instanceof ClassPrepareEvent loaded) {
          var entry = loaded.referenceType().methodsByName(args[1]).get(0).location();
          vm.eventRequestManager().createBreakpointRequest(entry).enable();
        } else if (event instanceof BreakpointEvent) {
          vm.process().destroyForcibly().waitFor();
          return;
        }
      }
      events.resume();
    }
  }
}
