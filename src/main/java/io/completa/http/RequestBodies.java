package io.completa.http;

import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import org.eclipse.jetty.http.HttpStatus;

/** Reads a request's body, and refuses a large one in a way that the caller gets to see. */
final class RequestBodies {
  /** For settings with their lists of ids, which must fit in a ledger's record. */
  private static final int MAX_BYTES = 256 * 1024;

  /** For a list of candidate cells: some 25,000 with short ids. */
  private static final int MAX_POST_BYTES = 1 << 20;

  private static final Duration LONGEST_DISCARD = Duration.ofSeconds(10);

  private RequestBodies() {}

  static byte[] read(Context ctx) {
    int most = ctx.req().getMethod().equals("POST") ? MAX_POST_BYTES : MAX_BYTES;
    boolean asksFirst = "100-continue".equalsIgnoreCase(ctx.header("Expect"));
    if (asksFirst && ctx.req().getContentLengthLong() > most) {
      throw tooLarge(most);
    }
    try {
      InputStream in = ctx.req().getInputStream();
      byte[] body = in.readNBytes(most + 1);
      if (body.length <= most) {
        return body;
      }
      discard(in);
      throw tooLarge(most);
    } catch (IOException e) {
      throw Problem.badRequest("the body broke off");
    }
  }

  /** Most clients read no answer until they have sent all, and would see only a broken pipe. */
  private static void discard(InputStream in) throws IOException {
    byte[] buffer = new byte[MAX_BYTES];
    long start = System.nanoTime();
    int read = 0;
    while (read >= 0 && System.nanoTime() - start < LONGEST_DISCARD.toNanos()) {
      read = in.read(buffer);
    }
  }

  private static Problem tooLarge(int most) {
    return new Problem(
        HttpStatus.PAYLOAD_TOO_LARGE_413,
        "a body may have at most " + most + " bytes; entries go to Kafka, as with send");
  }
}
