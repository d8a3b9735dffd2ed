@import gg.jte.Content
@import io.pagelab.report.html.HtmlPage
@import io.pagelab.report.view.Finding
@import io.pagelab.report.view.StressView
@import java.util.List
@param HtmlPage.Assets assets
@param String title
@param String subtitle = ""
@param List<Finding> findings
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
</head>
<body>
<header>
  <h1>${title}</h1>
  @if(!subtitle.isEmpty())<p class="quiet">${subtitle}</p>@endif
</header>
<main>
  <dl id="findings">
    @for(var finding : findings)
      <div class="${StressView.word(finding.tone())}"><dt>${finding.topic()}</dt><dd>${finding.text()}</dd></div>
    @endfor
  </dl>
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
  <noscript><p>The charts need JavaScript. Their data is in the tables below them.</p></noscript>

  ${sections}
</main>
$unsafe{"<script>" + assets.script() + "</script>"}
</body>
</html>
