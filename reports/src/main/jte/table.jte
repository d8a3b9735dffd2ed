@import io.pagelab.report.view.Flame
@import io.pagelab.report.view.Finding
@import io.pagelab.report.view.StressView
@import io.pagelab.report.view.Table
@import java.util.Map
@param Table table
@param Map<Integer, Flame> flames = java.util.Map.of()
<div class="scrolls" tabindex="0">
  <table>
    <thead>
      <tr>
        @for(int column = 0; column < table.header().size(); column++)
          <th scope="col" class="${table.holdsNumbers(column) ? "number" : null}">${table.header().get(column)}</th>
        @endfor
      </tr>
    </thead>
    <tbody>
      @for(int index = 0; index < table.rows().size(); index++)
        !{var row = table.rows().get(index);}
        <tr>
          @for(int column = 0; column < row.size(); column++)
            !{var tone = table.tone(index, column);}
            <td class="${table.holdsNumbers(column) ? "number" : null}" data-tone="${tone == Finding.Tone.NEUTRAL ? null : StressView.word(tone)}">${row.get(column)}</td>
          @endfor
        </tr>
        @if(flames.containsKey(index))
          <tr class="profile"><td colspan="${row.size()}">@template.flame(flame = flames.get(index), open = flames.size() <= 4)</td></tr>
        @endif
      @endfor
    </tbody>
  </table>
</div>
