// PRISM models and properties.
//
// An expression is a flat chain of operands, and ExpressionBuilder applies precedence. A rule per
// level would make a dozen tree nodes of every literal, and a deep tree of every long sum.
grammar Prism;

// Words that are special only in some places. The lexer gives them as ID, and Parsing retags them.
tokens { FUNCTION, FILTER, EXTREME, P, R, S, T, E, A, C, I, X, F, G, U, W }

modelFile : modelItem* EOF ;

modelItem
  : MODEL_TYPE | constant | formula | label | GLOBAL variable | module | rewards | initial | system
  ;

constant
  : (CONST type=(INT | DOUBLE | BOOL | RATE | PROB)? | type=(RATE | PROB)) name ('=' expr)? ';'
  ;

formula : FORMULA name '=' expr ';' ;

label : LABEL STRING '=' expr ';' ;

variable : name ':' ('[' low=expr '..' high=expr ']' | BOOL | INT) (INIT start=expr)? ';' ;

module
  : MODULE name ('=' base=name '[' (renaming (',' renaming)*)? ']' | (variable | command)*) ENDMODULE
  ;

renaming : name '=' name ;

command : ('[' name? ']' | markovian='<' name? '>') expr ARROW branch ('+' branch)* ';' ;

branch : update | expr ':' update ;

update : TRUE | assignment (AND assignment)* ;

assignment : '(' PRIMED '=' expr ')' ;

rewards : REWARDS STRING? rewardItem* ENDREWARDS ;

rewardItem : (open='[' name? ']')? guard=expr ':' value=expr ';' ;

initial : INIT expr ENDINIT ;

system : SYSTEM title=STRING? process ENDSYSTEM ;

process : relabelled (parallel relabelled)* ;

parallel : FULL_PARALLEL | INTERLEAVE | OR '[' (name (',' name)*)? ']' OR ;

relabelled : (name | STRING | '(' process ')') relabelling* ;

relabelling : hide='/' '{' name (',' name)* '}' | '{' actionRenaming (',' actionRenaming)* '}' ;

// "<-" is two tokens, so that x<-1 stays a comparison.
actionRenaming : name '<' '-' name ;

propertyFile : (constant | label | formula | property | ';')* EOF ;

property : (STRING ':')? expr ;

expr : chain ('?' expr ':' chain)* ;

chain : operand (infix operand)* ;

infix
  : '+' | '-' | TIMES | '/' | '^' | '<' | AT_MOST | '>' | AT_LEAST | '=' | UNEQUAL
  | AND | OR | IMPLIES | IFF
  ;

operand
  : prefixes+=('-' | NOT)*
    ( NUMBER | TRUE | FALSE | STRING | '(' path ')' | FUNCTION '(' expr (',' expr)* ')'
    | filter | measure | quantified | name
    )
  ;

filter : FILTER '(' (name | '+' | AND | OR) ',' expr (',' expr)? ')' ;

measure
  : kind=(P | S | T | R) EXTREME? ('{' structure=expr '}' EXTREME?)?
    ('=' '?' | relation threshold=expr)
    '[' (rewardPath | path) oldFilter? ']'
  ;

rewardPath : kind=(C | I | S) bound? restriction=chain? ;

oldFilter : '{' expr '}' ('{' name '}')* ;

quantified : kind=(E | A) '[' path ']' ;

path : temporal* expr (binary=(U | W | R) bounds? path)? ;

temporal : kind=(X | F | G) bounds? ;

bounds : bound (',' bound)* ;

bound
  : ('{' structure=expr '}')? ((relation | '=') chain | '[' low=expr ',' high=expr ']')
  ;

relation : '<' | AT_MOST | '>' | AT_LEAST ;

name : ID | INT | EXTREME | P | R | S | T | E | A | C | I | X | F | G | U | W ;

MODEL_TYPE
  : 'dtmc' | 'probabilistic' | 'ctmc' | 'stochastic' | 'mdp' | 'nondeterministic'
  | 'pta' | 'pomdp' | 'popta'
  ;
BOOL : 'bool' ;
CONST : 'const' ;
DOUBLE : 'double' ;
ENDINIT : 'endinit' ;
ENDMODULE : 'endmodule' ;
ENDREWARDS : 'endrewards' ;
ENDSYSTEM : 'endsystem' ;
FALSE : 'false' ;
FORMULA : 'formula' ;
GLOBAL : 'global' ;
INIT : 'init' ;
INT : 'int' ;
LABEL : 'label' ;
MODULE : 'module' ;
PROB : 'prob' ;
RATE : 'rate' ;
REWARDS : 'rewards' ;
SYSTEM : 'system' ;
TRUE : 'true' ;

// The alternatives are the symbols of text pasted from a paper.
ARROW : '->' | '\u2192' | '\u27F6' ;
IFF : '<=>' | '\u21D4' ;
IMPLIES : '=>' | '\u21D2' ;
AT_MOST : '<=' | '\u2264' | '\u2A7D' ;
AT_LEAST : '>=' | '\u2265' | '\u2A7E' ;
UNEQUAL : '!=' | '\u2260' ;
NOT : '!' | '\u00AC' ;
AND : '&' | '\u2227' ;
INTERLEAVE : '|||' ;
FULL_PARALLEL : '||' ;
OR : '|' | '\u2228' ;
TIMES : '*' | '\u00D7' | '\u00B7' | '\u22C5' | '\u2217' ;
SEMICOLON : ';' ;

NUMBER : ([0-9]+ | [0-9]* '.' [0-9]+) ([eE] [-+]? [0-9]+)? ;
PRIMED : ID [ \t]* '\'' ;
ID : [a-zA-Z_] [a-zA-Z_0-9]* ;
STRING : '"' ~["\n]* '"' ;
COMMENT : '//' ~[\n]* -> skip ;
SPACE : [ \t\r\n\f]+ -> skip ;
UNKNOWN : . ;
