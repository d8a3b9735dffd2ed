@import io.pagelab.report.view.Flame
@import io.pagelab.report.view.Finding
@import io.pagelab.report.view.Table
@import java.util.Map
@param Table table
@param String subject
@param Map<Integer, Flame> flames = java.util.Map.of()
<div class="scrolls" tabindex="0" role="group" aria-label="${subject}">
  <table>
    <thead>
      <tr>
        @for(int column = 0; column < table.header().size(); column++)
          <th scope="col" class="${table.holdsNumbers(column) ? "number" : null}">${table.header().get(column)}</th>
        @endfor
      </tr>
    </thead>
    <tbody>
      @for(int index = 0; index < table.cells().size(); index++)
        !{var row = table.cells().get(index);}
        <tr>
          @for(int column = 0; column < row.size(); column++)
            !{var tone = row.get(column).tone();}
            <td class="${table.holdsNumbers(column) ? "number" : row.get(column).text().length() > 18 ? "long" : null}" data-tone="${tone == Finding.Tone.NEUTRAL ? null : tone.word()}">${row.get(column).text()}</td>
          @endfor
        </tr>
        @if(flames.containsKey(index))
          <tr class="profile"><td colspan="${row.size()}">@template.flame(flame = flames.get(index), open = flames.size() <= 4)</td></tr>
        @endif
      @endfor
    </tbody>
  </table>
</div>
