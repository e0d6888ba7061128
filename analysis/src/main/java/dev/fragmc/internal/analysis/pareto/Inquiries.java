package dev.fragmc.internal.analysis.pareto;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Aim;
import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Inquiry;
import dev.fragmc.internal.analysis.region.Optimum;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Searches that share one allowance of time, and have one account. */
final class Inquiries {
  private final Document document;
  private final Domain domain;
  private final Allowance allowance;
  private final Monitor monitor;
  private final long start = System.nanoTime();
  private final Set<String> remarks = new LinkedHashSet<>();
  private Account.Ending ending = Account.Ending.SETTLED;
  private long boxes;
  private @Nullable FragmcException limit;

  Inquiries(Document document, Domain domain, Allowance allowance, Monitor monitor) {
    this.document = document;
    this.domain = domain;
    this.allowance = allowance;
    this.monitor = monitor;
  }

  private Duration left() {
    return allowance.time().minusNanos(System.nanoTime() - start);
  }

  /** Whether another search may start; if not, the account says that one was left out. */
  boolean hasTime() {
    if (limit != null || left().isNegative()) {
      ending = Account.Ending.OUT_OF_TIME;
      return false;
    }
    return true;
  }

  /** A search that gets one of so many shares of the time that is left. */
  Optimum optimise(Aim aim, List<Demand> demands, int shares) {
    Duration time = left().isNegative() ? Duration.ZERO : left().dividedBy(Math.max(1, shares));
    Optimum optimum =
        new Inquiry(document, domain, allowance.withTime(time), monitor).optimise(aim, demands);
    Account account = optimum.account();
    boxes += account.boxes();
    remarks.addAll(account.remarks());
    limit = account.limit();
    if (ending != Account.Ending.OUT_OF_TIME && account.ending() != Account.Ending.SETTLED) {
      ending = account.ending();
    }
    return optimum;
  }

  /** Notes that the run's limit came between two searches. Any other failure is thrown. */
  void endBy(FragmcException failure) {
    if (failure.kind() != FragmcException.Kind.LIMIT) {
      throw failure;
    }
    limit = failure;
    ending = Account.Ending.OUT_OF_TIME;
  }

  Account account() {
    return new Account(ending, boxes, List.copyOf(remarks), limit);
  }
}
