@import io.pagelab.report.view.Report
@import io.pagelab.report.view.StressView
@param Report report
@param String policy
@param String style
@param String script
<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="icon" href="data:,">
  <title>pagelab report, ${report.date()}</title>
  $unsafe{"<style>" + style + "</style>"}
</head>
<body>
<header>
  <h1>pagelab report</h1>
  <p class="quiet">${report.date()} on ${report.run().machine().cpu()}</p>
</header>
<main>
  <dl id="findings">
    @for(var finding : report.findings())
      <div class="${StressView.word(finding.tone())}"><dt>${finding.topic()}</dt><dd>${finding.text()}</dd></div>
    @endfor
  </dl>
  @if(!report.notes().isEmpty())
    <ul id="notes" class="quiet" aria-label="Left out, and other notes">
      @for(String note : report.notes())
        <li>${note}</li>
      @endfor
    </ul>
  @endif
  <nav aria-label="Sections">
    @if(!report.results().scores().isEmpty())<a href="#throughput">Throughput</a>@endif
    @if(!report.traces().isEmpty())<a href="#faults">Faults</a>@endif
    @if(!report.stress().tests().isEmpty())<a href="#stress">Stress tests</a>@endif
    <a href="#machine">Machine</a>
  </nav>
  <noscript><p>The charts need JavaScript. Their data is in the tables below them.</p></noscript>

  @if(!report.results().scores().isEmpty())
    <section id="throughput">
      <h2>Throughput</h2>
      <p class="quiet">Measured with JMH, summed over all threads. Whiskers span the slowest to the fastest iteration.
        Solid lines are the pool, dashed lines its peers. ${report.scores().introduction()}
        Compare within this run: absolute figures belong to this machine.</p>
      @for(var benchmark : report.scores().benchmarks())
        <h3>${benchmark.name()} <small>workload: ${benchmark.workload()}</small></h3>
        @template.charts(charts = benchmark.charts())
      @endfor
      <details class="all">
        <summary>All scores, with intervals, allocation and ratios to the peers</summary>
        @template.table(table = report.scores().table())
        <p class="quiet">${report.scores().tableNote()}</p>
      </details>
    </section>
  @endif

  @if(!report.traces().isEmpty())
    <section id="faults">
      <h2>Faults</h2>
      <p class="quiet">Exact counts from replay. Solid lines are the real pool, dashed lines the reference models.</p>
      @for(var trace : report.traces())
        <h3>${trace.name()} <small>${trace.size()}</small></h3>
        @template.charts(charts = trace.charts())
        <details class="all">
          <summary>All counts, with write-backs and direct reclaims</summary>
          @template.table(table = trace.table())
        </details>
      @endfor
    </section>
  @endif

  @if(!report.stress().tests().isEmpty())
    @template.stress(stress = report.stress())
  @endif

  <section id="machine">
    <h2>Machine</h2>
    <dl class="facts">
      @for(var fact : report.circumstances())
        <dt>${fact.name()}</dt><dd>${fact.value()}</dd>
      @endfor
    </dl>
  </section>
</main>
$unsafe{"<script>" + script + "</script>"}
</body>
</html>
