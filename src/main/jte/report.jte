@import dev.tenon.board.view.*
@param BoardUrls links
@param String style
@param String styleHash
@param GraphView drawing
@param TimelineView timeline
@param EvidenceView proof
<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="generator" content="Tenon">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'sha256-${styleHash}'">
  <title>${drawing.heading().title()} · Tenon</title>
  $unsafe{"<style>" + style + "</style>"}
</head>
<body>
<main class="report">
  @template.heading(heading = drawing.heading())
  @if(!drawing.plan().header().goal().isEmpty())<p class="detail">@template.spans(text = drawing.plan().header().goal())</p>@endif
  @template.verdict(model = proof, links = links)
  <section class="panel">
    <h2>Plan</h2>
    @template.graph(model = drawing, links = links)
    @for(var task : drawing.plan().tasks())
      <details>
        <summary><span class="tag ${task.status().toString()}">${task.status().toString()}</span> <span class="id">${task.id()}</span> ${task.title()}</summary>
        <p class="detail">${task.description()}</p>
        <ul>@for(var value : task.values())<li>${value.field().toString()}: <code>${value.text()}</code></li>@endfor</ul>
      </details>
    @endfor
  </section>
  <section class="panel">
    <h2>Timeline</h2>
    @template.timeline(model = timeline, links = links)
  </section>
  @template.trace(model = proof)
  @template.findings(model = proof)
</main>
</body>
</html>
