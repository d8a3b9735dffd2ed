@import io.pagelab.report.view.Table
@param Table table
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
      @for(var row : table.rows())
        <tr>
          @for(int column = 0; column < row.size(); column++)
            <td class="${table.holdsNumbers(column) ? "number" : null}">${row.get(column)}</td>
          @endfor
        </tr>
      @endfor
    </tbody>
  </table>
</div>
