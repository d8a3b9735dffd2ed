@import gg.jte.Content
@import io.pagelab.report.html.HtmlPage
@import io.pagelab.report.view.Bars
@import io.pagelab.report.view.Finding
@import java.util.List
@param HtmlPage.Assets assets
@param String title
@param String subtitle = ""
@param List<Finding> findings
@param List<Bars> glance = java.util.List.of()
@param List<String> notes
@param Content links
@param Content sections
<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${assets.policy()}">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="icon" href="data:,">
  <title>${title}@if(!subtitle.isEmpty()), ${subtitle}@endif</title>
  $unsafe{"<style>" + assets.style() + "</style>"}
  <noscript><style>.drawing:has(.chart) { display: none; } .data details::details-content { content-visibility: visible; }</style></noscript>
</head>
<body>
<header>
  <h1>${title}</h1>
  @if(!subtitle.isEmpty())<p class="quiet">${subtitle}</p>@endif
</header>
<main>
  <dl id="findings">
    @for(var finding : findings)
      <div class="${finding.tone().word()}"><dt>${finding.topic()}</dt><dd>${finding.text()}</dd></div>
    @endfor
  </dl>
  @if(!glance.isEmpty())
    <div id="glance">@template.charts(charts = glance)</div>
  @endif
  @if(!notes.isEmpty())
    <ul id="notes" class="quiet" aria-label="Left out, and other notes">
      @for(String note : notes)
        <li>${note}</li>
      @endfor
    </ul>
  @endif
  <nav aria-label="Sections">
    ${links}
  </nav>
  @if(!assets.script().isEmpty())
    <noscript><p class="quiet">Without JavaScript, some charts are shown as tables.</p></noscript>
  @endif

  ${sections}
</main>
@if(!assets.script().isEmpty())
  $unsafe{"<script>" + assets.script() + "</script>"}
@endif
</body>
</html>
