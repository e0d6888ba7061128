package dev.fragmc.internal.runtime.code;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Turns names into identifiers that are distinct, and reserved in none of the exported languages.
 */
public final class Identifiers {
  private static final Set<String> RESERVED =
      Set.of(
          ("abstract and as assert async auto await boolean break byte case catch char class"
               + " classdef const continue def default del do double elif else elseif end enum"
               + " except extends extern False false final finally float for from function global"
               + " goto if implements import in inline instanceof int interface is lambda long main"
               + " native new None nonlocal not null or otherwise package parfor pass persistent"
               + " private protected public raise record register restrict return short signed"
               + " sizeof spmd static strictfp struct super switch synchronized this throw throws"
               + " transient True true try typedef union unsigned until var void volatile while"
               + " with yield PARAMETERS String java")
              .split(" "));

  private final Set<String> taken = new HashSet<>(RESERVED);

  /** A new identifier like {@code wanted}; it stays free with each of the suffixes too. */
  public String claim(String wanted, String... suffixes) {
    return claim(Integer.MAX_VALUE, wanted, suffixes);
  }

  /** The same, but a name of more than {@code maxLength} characters is cut short and numbered. */
  String claim(int maxLength, String wanted, String... suffixes) {
    String base = wanted.replaceAll("[^A-Za-z0-9_]", "_");
    // A leading underscore is left for generated temporaries.
    String name = base.matches("[A-Za-z].*") ? base : "n" + base;
    while (!isFree(name, suffixes)) {
      name += "_";
    }
    String whole = name;
    for (int number = 1; name.length() > maxLength || !isFree(name, suffixes); number++) {
      String ending = "_" + number;
      name = whole.substring(0, maxLength - ending.length()) + ending;
    }
    taken.add(name);
    for (String suffix : suffixes) {
      taken.add(name + suffix);
    }
    return name;
  }

  private boolean isFree(String name, String[] suffixes) {
    return !taken.contains(name)
        && Stream.of(suffixes).noneMatch(suffix -> taken.contains(name + suffix));
  }
}
