@import io.pagelab.report.html.Download
@import io.pagelab.report.view.Table
@param String subject
@param Table table
!{var file = new Download(subject, table);}
<a class="csv" download="${file.fileName()}" aria-label="CSV of ${subject.strip()}" href="data:text/csv;charset=utf-8;base64,${file.base64()}">CSV</a>
