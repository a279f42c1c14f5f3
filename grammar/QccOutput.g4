// Exactly what qcc writes, in both forms and both bases. It is a small subset of OpenQASM 3.0.
// The flat form uses no subroutine, no call and no assignment. The htcx basis uses no cliffordGate.
grammar QccOutput;

program
    : 'OPENQASM' '3.0' ';' 'include' '"stdgates.inc"' ';'
      (gateDefinition | subroutine)* declaration* statement* EOF
    ;

gateDefinition : 'gate' OWN_GATE name (',' name)* '{' gate* '}' ;

subroutine : 'def' name '(' formal (',' formal)* ')' ('->' bitType)? '{' (local | statement)* result? '}' ;
formal     : (qubitType | bitType | 'int') name ;
local      : (bitType | 'int') name ('=' value)? ';' ;
result     : 'return' (name | call) ';' ;

declaration : (qubitType | 'output'? (bitType | 'bool' | ('int' | 'uint') size?)) name ';' ;
qubitType   : 'qubit' size? ;
bitType     : 'bit' size? ;
size        : '[' INTEGER ']' ;

statement
    : gate
    | element '=' 'measure' element ';'
    | 'reset' element ';'
    | 'barrier' element (',' element)* ';'
    | element '=' value ';'
    | call ';'
    | 'if' '(' value ')' block ('else' block)?
    | 'while' '(' expression ')' block
    | 'for' 'int' name 'in' '[' INTEGER ':' INTEGER ']' block
    ;
block : '{' statement* '}' ;

gate
    : ('h' | 't') element ';'
    | 'cx' element ',' element ';'
    | cliffordGate
    | OWN_GATE element (',' element)* ';'
    ;
cliffordGate : ('s' | 'sdg' | 'x' | 'z' | 'tdg') element ';' | 'cz' element ',' element ';' ;

value    : call | expression ;
call     : name '(' argument (',' argument)* ')' ;
argument : element | name '[' INTEGER ':' INTEGER ']' | INTEGER ;

// Operands are always parenthesised, so no reader needs a table of precedence.
expression : operand (('&&' operand)+ | ('||' operand)+ | OPERATOR operand | '-' operand)? | '-' INTEGER ;
operand    : element | INTEGER | 'true' | 'false' | '!' operand | ('int' | 'bool')? '(' expression ')' ;

element : name ('[' (INTEGER | name) ']')? ;
name    : NAME | OWN_GATE ;

// Every gate that qcc defines. Underscores are added where the source has taken the name.
OWN_GATE
    : ('S' | 'Sdg' | 'Tdg' | 'X' | 'Z' | 'CZ' | 'AND' | 'UNAND' | 'HALVE' | 'w' [012]+ | ('word' | 'state') [0-9]+) '_'*
    ;
OPERATOR : '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '*' | '/' | '%' | '**' | '&' | '|' | '^' | '<<' | '>>' ;
NAME     : [\p{L}\p{Nl}_] [\p{L}\p{Nl}_0-9]* ;
INTEGER  : [0-9]+ ;
COMMENT  : '//' ~[\r\n]* -> skip ;
CLAIM    : '/*' .*? '*/' -> skip ;
SPACE    : [ \t\r\n]+ -> skip ;
