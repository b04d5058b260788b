import java.io.*;
import java.util.*;
import java.util.zip.*;

/** Merge OUT COPIES JAR...: the classes of the JARs in one JAR. Each further copy goes under a folder of its own. */
public final class Merge {
  public static void main(String[] args) throws IOException {
    var names = new HashSet<String>();
    try (var out = new ZipOutputStream(new BufferedOutputStream(new FileOutputStream(args[0]), 1 << 16))) {
      for (int copy = 0; copy < Integer.parseInt(args[1]); copy++) {
        for (String path : Arrays.asList(args).subList(2, args.length)) {
          try (var jar = new ZipFile(path)) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
              String name = (copy == 0 ? "" : "copy" + copy + "/") + entry.getName();
              if (!name.endsWith(".class") || name.contains("META-INF/") || !names.add(name)) continue;
              out.putNextEntry(new ZipEntry(name));
              jar.getInputStream(entry).transferTo(out);
            }
          }
        }
      }
    }
    System.out.println(names.size());
  }
}
