@import io.pagelab.report.view.Bars
@param Bars bars
<table class="bars">
  @for(var bar : bars.bars())
    <tr>
      <th scope="row"><span>${bar.name()}</span></th>
      <td class="bar">
        <svg width="100%" height="14" aria-hidden="true">
          <rect class="${bar.reference() ? "reference" : null}" y="1" width="${bars.place(bar.value())}" height="12"></rect>
          @if(bar.hasRange())
            !{var low = bars.place(bar.low()); var high = bars.place(bar.high());}
            <line x1="${low}" x2="${high}" y1="7" y2="7"></line>
            <line x1="${low}" x2="${low}" y1="4" y2="10"></line>
            <line x1="${high}" x2="${high}" y1="4" y2="10"></line>
          @endif
        </svg>
      </td>
      <td class="number">${bar.text()}</td>
    </tr>
  @endfor
</table>
