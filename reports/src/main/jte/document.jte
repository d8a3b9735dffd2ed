@import io.pagelab.report.html.HtmlPage
@import io.pagelab.report.view.Document
@import io.pagelab.report.view.Folded
@import io.pagelab.report.view.Link
@import io.pagelab.report.view.Listing
@import io.pagelab.report.view.Table
@param Document document
@param HtmlPage.Assets assets
!{var sections = document.sections();}
@template.page(
  assets = assets,
  title = document.title(),
  findings = document.findings(),
  notes = document.notes(),
  links = @`
    @if(sections.size() > 1)
      @for(int index = 0; index < sections.size(); index++)
        <a href="#section-${index + 1}">${sections.get(index).title()}</a>
      @endfor
    @endif
  `,
  sections = @`
  @for(int index = 0; index < sections.size(); index++)
    !{var section = sections.get(index);}
    <section id="section-${index + 1}">
      <h2>${section.title()}</h2>
      @if(!section.introduction().isEmpty())
        <p class="quiet">${section.introduction()}</p>
      @endif
      @for(var group : section.groups())
        @if(group.getFirst() instanceof Table table)
          @if(!table.cells().isEmpty())
            <div class="all">@template.sheet(table = table, subject = section.title())</div>
          @endif
        @elseif(group.getFirst() instanceof Folded folded)
          <details class="all">
            <summary>${folded.summary()}</summary>
            @template.sheet(table = folded.table(), subject = folded.summary())
          </details>
        @elseif(group.getFirst() instanceof Listing listing)
          <h3>${listing.caption()}</h3>
          <pre class="all" tabindex="0">${String.join("\n", listing.lines())}</pre>
        @elseif(group.getFirst() instanceof Link link)
          <p class="link"><a href="${link.address()}">${link.text()}</a></p>
        @else
          @template.charts(charts = group)
        @endif
      @endfor
    </section>
  @endfor
`)
