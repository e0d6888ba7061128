package dev.fragmc.internal.analysis.region;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Searches that share one allowance of time, and have one account. */
public final class Inquiries {
  private final Document document;
  private final Allowance allowance;
  private final Monitor monitor;
  private final long start = System.nanoTime();
  private final Set<String> remarks = new LinkedHashSet<>();
  private Account.Ending ending = Account.Ending.SETTLED;
  private long boxes;
  private @Nullable FragmcException limit;

  public Inquiries(Document document, Allowance allowance, Monitor monitor) {
    this.document = document;
    this.allowance = allowance;
    this.monitor = monitor;
  }

  /** Whether another search may start; if not, the account says that one was left out. */
  public boolean hasTime() {
    if (limit != null || share(1).isZero()) {
      ending = Account.Ending.OUT_OF_TIME;
      return false;
    }
    return true;
  }

  /** One of so many shares of the time that is left. */
  public Duration share(int shares) {
    return allowance.shareSince(start, shares).time();
  }

  public Optimum optimise(Domain domain, Aim aim, List<Demand> demands, int shares) {
    Optimum optimum = inquiry(domain, shares).optimise(aim, demands);
    add(optimum.account());
    return optimum;
  }

  public Verdict verify(Domain domain, Demand demand, int shares) {
    Verdict verdict = inquiry(domain, shares).verify(demand);
    add(verdict.account());
    return verdict;
  }

  private Inquiry inquiry(Domain domain, int shares) {
    return new Inquiry(document, domain, allowance.shareSince(start, shares), monitor);
  }

  private void add(Account account) {
    boxes += account.boxes();
    remarks.addAll(account.remarks());
    limit = limit != null ? limit : account.limit();
    if (ending != Account.Ending.OUT_OF_TIME && account.ending() != Account.Ending.SETTLED) {
      ending = account.ending();
    }
  }

  public void remark(String sentence) {
    remarks.add(sentence);
  }

  /** Whether each search so far was settled. */
  public boolean isSettled() {
    return ending == Account.Ending.SETTLED;
  }

  /** Notes that the run's limit came between two searches. Any other failure is thrown. */
  public void endBy(FragmcException failure) {
    if (failure.kind() != FragmcException.Kind.LIMIT) {
      throw failure;
    }
    limit = failure;
    ending = Account.Ending.OUT_OF_TIME;
  }

  public Account account() {
    return new Account(ending, boxes, List.copyOf(remarks), limit);
  }
}
