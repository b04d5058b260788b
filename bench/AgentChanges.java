import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;

/** Gives the variable `v` a new value many times, and prints how much metaspace that took. */
public class AgentChanges {
  public static void main(String[] args) throws Exception {
    int changes = Integer.parseInt(args[1]);
    Method set = Class.forName("io.github.reannotate.Agent").getMethod("set", String.class, String.class);
    Class.forName(args[0]);
    set.invoke(null, "v", "warming up");
    long before = metaspace();
    long peak = before;
    for (int change = 0; change < changes; change++) {
      set.invoke(null, "v", "value " + change);
      peak = Math.max(peak, metaspace());
    }
    System.gc();
    System.out.printf("%d changes take %d KB of metaspace at most, and %d KB after a full collection%n",
        changes, (peak - before) / 1000, (metaspace() - before) / 1000);
  }

  static long metaspace() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getName().equals("Metaspace")).mapToLong(pool -> pool.getUsage().getUsed()).sum();
  }
}
