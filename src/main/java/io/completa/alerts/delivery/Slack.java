package io.completa.alerts.delivery;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.alerts.AlertEvent;
import io.completa.engine.Report;
import io.completa.formats.ReportWords;
import io.completa.formats.SafeText;
import java.net.URI;
import java.time.Instant;
import java.util.Map;

/** A chat message for Slack's incoming webhooks, and for services that accept the same. */
record Slack(URI url) implements Protocol {

  @Override
  public Message announce(AlertEvent event, Instant now) {
    Report report = event.report();
    String text =
        "%s %s: %s at rank %s %s. %s."
            .formatted(
                event.state() == AlertEvent.State.FIRING ? "[FIRING]" : "[RESOLVED]",
                event.rule(),
                code(report.matrix()),
                report.rank(),
                event.finding(),
                ReportWords.figures(report));
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("text", text).put("unfurl_links", false).put("unfurl_media", false);
    return new Message(url, Map.of(), json.toString());
  }

  /** An id as inline code, from which it cannot break out to mention people or to link. */
  private static String code(String id) {
    String inert =
        SafeText.terminal(id)
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace('`', '\'');
    return "`" + inert + "`";
  }
}
