package io.completa.alerts.delivery;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.alerts.AlertEvent;
import io.completa.engine.Report;
import io.completa.formats.ReportWords;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Alertmanager's API v2, in which a firing alert lapses unless it is sent again. */
final class Alertmanager implements Protocol {
  private static final String PATH = "/api/v2/alerts";
  private static final int BATCH = 200;

  /** How many intervals an alert outlives its last reminder, so that a restart does not end it. */
  private static final int GRACE = 4;

  private final URI url;
  private final Duration lifetime;

  Alertmanager(URI base, Duration resendInterval) {
    String address = base.toString().replaceAll("/+$", "");
    this.url = base.getPath().endsWith(PATH) ? base : URI.create(address + PATH);
    this.lifetime = resendInterval.multipliedBy(GRACE);
  }

  @Override
  public Message announce(AlertEvent event, Instant now) {
    return message(List.of(event), now);
  }

  @Override
  public List<Message> remind(List<AlertEvent> firing, Instant now) {
    List<Message> messages = new ArrayList<>();
    for (int i = 0; i < firing.size(); i += BATCH) {
      messages.add(message(firing.subList(i, Math.min(firing.size(), i + BATCH)), now));
    }
    return messages;
  }

  private Message message(List<AlertEvent> events, Instant now) {
    ArrayNode alerts = JsonNodeFactory.instance.arrayNode();
    for (AlertEvent event : events) {
      Report report = event.report();
      ObjectNode alert = alerts.addObject();
      alert
          .putObject("labels")
          .put("alertname", event.rule())
          .put("service", "completa")
          .put("matrix", report.matrix())
          .put("rank", Integer.toString(report.rank()));
      alert
          .putObject("annotations")
          .put("id", event.id())
          .put("summary", report.matrix() + " at rank " + report.rank() + " " + event.finding())
          .put("description", ReportWords.figures(report));
      // Alertmanager refuses an end before the start, which skewed clocks could give.
      Instant alive = now.isAfter(event.since()) ? now : event.since();
      Instant end = event.state() == AlertEvent.State.FIRING ? alive.plus(lifetime) : event.time();
      alert.put("startsAt", event.since().toString()).put("endsAt", end.toString());
    }
    return new Message(url, Map.of(), alerts.toString());
  }
}
