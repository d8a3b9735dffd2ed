package io.pagelab.cli;

import io.pagelab.report.ReportFolder;
import io.pagelab.report.text.PlainText;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Optional;

/** A command that answers with one document, which it prints and then writes as a page. */
abstract class DocumentCommand extends ReportingCommand {
    /** Does the work. The folder of {@link #outFolder} exists by now. */
    abstract Answer answer(PrintWriter err) throws IOException, InterruptedException;

    @Override
    public final Integer call() throws IOException, InterruptedException {
        Optional<ReportFolder> folder = openFolder();
        Answer answer = answer(err());
        print(answer::json, () -> PlainText.render(answer.document()));
        if (folder.isPresent() && !write(folder.get(), reports -> reports.write(answer.document(), answer.files()))) {
            return ExitCode.FAILED;
        }
        return answer.exitCode();
    }
}
