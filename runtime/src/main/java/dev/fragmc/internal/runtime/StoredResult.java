package dev.fragmc.internal.runtime;

import dev.fragmc.internal.runtime.file.ResultWriter;
import dev.fragmc.runtime.Answer;
import dev.fragmc.runtime.Result;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** A document behind the public API. */
public final class StoredResult implements Result {
  private final Document document;
  private final List<Answer> answers;

  public StoredResult(Document document) {
    this.document = document;
    answers =
        document.entries().stream()
            .<Answer>map(entry -> new StoredAnswer(document, entry))
            .toList();
  }

  public Document document() {
    return document;
  }

  @Override
  public List<String> parameters() {
    return document.parameters();
  }

  @Override
  public List<Answer> answers() {
    return answers;
  }

  @Override
  public Answer answer(String name) {
    return answers.get(document.indexOf(name));
  }

  @Override
  public void save(Path file) {
    ResultWriter.save(
        ResultWriter.document(document, null, Collections.nCopies(answers.size(), Reading.NONE)),
        file);
  }
}
