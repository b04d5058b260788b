import com.fasterxml.jackson.databind.ObjectMapper;
import io.kubernetes.client.openapi.models.V1DaemonEndpoint;

/** Has Jackson write a class whose field is {@code @SerializedName("Port") Integer port}. */
class PrintJson {
  public static void main(String[] args) throws Exception {
    System.out.println(new ObjectMapper().writeValueAsString(new V1DaemonEndpoint().port(10250)));
  }
}
