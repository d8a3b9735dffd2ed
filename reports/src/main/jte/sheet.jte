@import io.pagelab.report.view.Flame
@import io.pagelab.report.view.Table
@import java.util.Map
@param Table table
@param String subject
@param Map<Integer, Flame> flames = java.util.Map.of()
@template.table(table = table, subject = subject, flames = flames)
@template.download(subject = subject, table = table)
