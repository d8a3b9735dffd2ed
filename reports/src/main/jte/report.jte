@import io.pagelab.report.html.HtmlPage
@import io.pagelab.report.view.Report
@param Report report
@param HtmlPage.Assets assets
@template.page(
  assets = assets,
  title = "pagelab report",
  subtitle = report.date() + " on " + report.run().machine().cpu(),
  findings = report.findings(),
  glance = report.glance(),
  notes = report.notes(),
  links = @`
    @if(!report.results().scores().isEmpty())<a href="#throughput">Throughput</a>@endif
    @if(!report.traces().isEmpty())<a href="#faults">Faults</a>@endif
    @if(!report.stress().tests().isEmpty())<a href="#stress">Stress tests</a>@endif
    <a href="#machine">Machine</a>
  `,
  sections = @`
  @if(!report.results().scores().isEmpty())
    <section id="throughput">
      <h2>Throughput</h2>
      <p class="quiet">Measured with JMH, summed over all threads. Whiskers span the slowest to the fastest iteration.
        The peers have dashed lines and hollow bars. ${report.scores().introduction()}
        Compare within this run: absolute figures belong to this machine.</p>
      @for(var benchmark : report.scores().benchmarks())
        <h3>${benchmark.name()} <small>workload: ${benchmark.workload()}</small></h3>
        @template.charts(charts = benchmark.charts(), subject = benchmark.name())
      @endfor
      <details class="all" open="${!report.flames().isEmpty()}">
        <summary>All scores, with intervals, allocation and ratios to the peers</summary>
        @template.sheet(table = report.scores().table(), subject = "Scores", flames = report.flames())
        <p class="quiet">${report.scores().tableNote()}</p>
      </details>
    </section>
  @endif

  @if(!report.traces().isEmpty())
    <section id="faults">
      <h2>Faults</h2>
      <p class="quiet">Exact counts from replay. The policies are those of the real pool; the reference models, lru and opt, have dashed lines and hollow bars.</p>
      @for(var trace : report.traces())
        <h3>${trace.name()} <small>${trace.size()}</small></h3>
        @template.charts(charts = trace.charts())
        <details class="all">
          <summary>All counts, with write-backs and direct reclaims</summary>
          @template.sheet(table = trace.table(), subject = "Faults on " + trace.name())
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
`)
