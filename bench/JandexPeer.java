import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.zip.*;
import org.jboss.jandex.*;

/** JandexPeer IN: indexes a JAR and prints every annotation. */
public final class JandexPeer {
  public static void main(String[] args) throws IOException {
    var indexer = new Indexer();
    try (var zip = new ZipFile(args[0]);
        var out = new PrintWriter(new BufferedOutputStream(System.out, 1 << 16), false, StandardCharsets.UTF_8)) {
      for (ZipEntry entry : Collections.list(zip.entries())) indexer.index(zip.getInputStream(entry));
      for (ClassInfo type : indexer.complete().getKnownClasses()) {
        for (AnnotationInstance found : type.annotations()) out.println(type + " " + found.target() + " " + found);
      }
    }
  }
}
