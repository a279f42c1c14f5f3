# Generated from QccOutput.g4 by ANTLR 4.13.2
# encoding: utf-8
from antlr4 import *
from io import StringIO
import sys
if sys.version_info[1] > 5:
	from typing import TextIO
else:
	from typing.io import TextIO

def serializedATN():
    return [
        4,1,54,351,2,0,7,0,2,1,7,1,2,2,7,2,2,3,7,3,2,4,7,4,2,5,7,5,2,6,7,
        6,2,7,7,7,2,8,7,8,2,9,7,9,2,10,7,10,2,11,7,11,2,12,7,12,2,13,7,13,
        2,14,7,14,2,15,7,15,2,16,7,16,2,17,7,17,2,18,7,18,2,19,7,19,2,20,
        7,20,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,5,0,51,8,0,10,0,12,0,54,9,0,
        1,0,5,0,57,8,0,10,0,12,0,60,9,0,1,0,5,0,63,8,0,10,0,12,0,66,9,0,
        1,0,1,0,1,1,1,1,1,1,1,1,1,1,5,1,75,8,1,10,1,12,1,78,9,1,1,1,1,1,
        5,1,82,8,1,10,1,12,1,85,9,1,1,1,1,1,1,2,1,2,1,2,1,2,1,2,1,2,5,2,
        95,8,2,10,2,12,2,98,9,2,1,2,1,2,1,2,3,2,103,8,2,1,2,1,2,1,2,5,2,
        108,8,2,10,2,12,2,111,9,2,1,2,3,2,114,8,2,1,2,1,2,1,3,1,3,1,3,3,
        3,121,8,3,1,3,1,3,1,4,1,4,3,4,127,8,4,1,4,1,4,1,4,3,4,132,8,4,1,
        4,1,4,1,5,1,5,1,5,3,5,139,8,5,1,5,1,5,1,6,1,6,3,6,145,8,6,1,6,1,
        6,1,6,1,6,3,6,151,8,6,3,6,153,8,6,3,6,155,8,6,1,6,1,6,1,6,1,7,1,
        7,3,7,162,8,7,1,8,1,8,3,8,166,8,8,1,9,1,9,1,9,1,9,1,10,1,10,1,10,
        1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,5,10,
        187,8,10,10,10,12,10,190,9,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,
        1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,3,10,209,8,10,
        1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,1,10,
        1,10,1,10,1,10,1,10,3,10,228,8,10,1,11,1,11,5,11,232,8,11,10,11,
        12,11,235,9,11,1,11,1,11,1,12,1,12,1,12,1,12,1,12,1,12,1,12,1,12,
        1,12,1,12,1,12,1,12,1,12,1,12,1,12,5,12,254,8,12,10,12,12,12,257,
        9,12,1,12,1,12,3,12,261,8,12,1,13,1,13,1,13,1,13,1,13,1,13,1,13,
        1,13,1,13,1,13,3,13,273,8,13,1,14,1,14,3,14,277,8,14,1,15,1,15,1,
        15,1,15,1,15,5,15,284,8,15,10,15,12,15,287,9,15,1,15,1,15,1,16,1,
        16,1,16,1,16,1,16,1,16,1,16,1,16,1,16,3,16,300,8,16,1,17,1,17,1,
        17,4,17,305,8,17,11,17,12,17,306,1,17,1,17,4,17,311,8,17,11,17,12,
        17,312,1,17,1,17,1,17,1,17,3,17,319,8,17,1,17,1,17,3,17,323,8,17,
        1,18,1,18,1,18,1,18,1,18,1,18,1,18,3,18,332,8,18,1,18,1,18,1,18,
        1,18,3,18,338,8,18,1,19,1,19,1,19,1,19,3,19,344,8,19,1,19,3,19,347,
        8,19,1,20,1,20,1,20,0,0,21,0,2,4,6,8,10,12,14,16,18,20,22,24,26,
        28,30,32,34,36,38,40,0,5,2,0,14,14,19,19,1,0,33,34,1,0,36,40,2,0,
        14,14,18,18,2,0,48,48,50,50,387,0,42,1,0,0,0,2,69,1,0,0,0,4,88,1,
        0,0,0,6,120,1,0,0,0,8,126,1,0,0,0,10,135,1,0,0,0,12,154,1,0,0,0,
        14,159,1,0,0,0,16,163,1,0,0,0,18,167,1,0,0,0,20,227,1,0,0,0,22,229,
        1,0,0,0,24,260,1,0,0,0,26,272,1,0,0,0,28,276,1,0,0,0,30,278,1,0,
        0,0,32,299,1,0,0,0,34,322,1,0,0,0,36,337,1,0,0,0,38,339,1,0,0,0,
        40,348,1,0,0,0,42,43,5,1,0,0,43,44,5,2,0,0,44,45,5,3,0,0,45,46,5,
        4,0,0,46,47,5,5,0,0,47,52,5,3,0,0,48,51,3,2,1,0,49,51,3,4,2,0,50,
        48,1,0,0,0,50,49,1,0,0,0,51,54,1,0,0,0,52,50,1,0,0,0,52,53,1,0,0,
        0,53,58,1,0,0,0,54,52,1,0,0,0,55,57,3,12,6,0,56,55,1,0,0,0,57,60,
        1,0,0,0,58,56,1,0,0,0,58,59,1,0,0,0,59,64,1,0,0,0,60,58,1,0,0,0,
        61,63,3,20,10,0,62,61,1,0,0,0,63,66,1,0,0,0,64,62,1,0,0,0,64,65,
        1,0,0,0,65,67,1,0,0,0,66,64,1,0,0,0,67,68,5,0,0,1,68,1,1,0,0,0,69,
        70,5,6,0,0,70,71,5,48,0,0,71,76,3,40,20,0,72,73,5,7,0,0,73,75,3,
        40,20,0,74,72,1,0,0,0,75,78,1,0,0,0,76,74,1,0,0,0,76,77,1,0,0,0,
        77,79,1,0,0,0,78,76,1,0,0,0,79,83,5,8,0,0,80,82,3,24,12,0,81,80,
        1,0,0,0,82,85,1,0,0,0,83,81,1,0,0,0,83,84,1,0,0,0,84,86,1,0,0,0,
        85,83,1,0,0,0,86,87,5,9,0,0,87,3,1,0,0,0,88,89,5,10,0,0,89,90,3,
        40,20,0,90,91,5,11,0,0,91,96,3,6,3,0,92,93,5,7,0,0,93,95,3,6,3,0,
        94,92,1,0,0,0,95,98,1,0,0,0,96,94,1,0,0,0,96,97,1,0,0,0,97,99,1,
        0,0,0,98,96,1,0,0,0,99,102,5,12,0,0,100,101,5,13,0,0,101,103,3,16,
        8,0,102,100,1,0,0,0,102,103,1,0,0,0,103,104,1,0,0,0,104,109,5,8,
        0,0,105,108,3,8,4,0,106,108,3,20,10,0,107,105,1,0,0,0,107,106,1,
        0,0,0,108,111,1,0,0,0,109,107,1,0,0,0,109,110,1,0,0,0,110,113,1,
        0,0,0,111,109,1,0,0,0,112,114,3,10,5,0,113,112,1,0,0,0,113,114,1,
        0,0,0,114,115,1,0,0,0,115,116,5,9,0,0,116,5,1,0,0,0,117,121,3,14,
        7,0,118,121,3,16,8,0,119,121,5,14,0,0,120,117,1,0,0,0,120,118,1,
        0,0,0,120,119,1,0,0,0,121,122,1,0,0,0,122,123,3,40,20,0,123,7,1,
        0,0,0,124,127,3,16,8,0,125,127,5,14,0,0,126,124,1,0,0,0,126,125,
        1,0,0,0,127,128,1,0,0,0,128,131,3,40,20,0,129,130,5,15,0,0,130,132,
        3,28,14,0,131,129,1,0,0,0,131,132,1,0,0,0,132,133,1,0,0,0,133,134,
        5,3,0,0,134,9,1,0,0,0,135,138,5,16,0,0,136,139,3,40,20,0,137,139,
        3,30,15,0,138,136,1,0,0,0,138,137,1,0,0,0,139,140,1,0,0,0,140,141,
        5,3,0,0,141,11,1,0,0,0,142,155,3,14,7,0,143,145,5,17,0,0,144,143,
        1,0,0,0,144,145,1,0,0,0,145,152,1,0,0,0,146,153,3,16,8,0,147,153,
        5,18,0,0,148,150,7,0,0,0,149,151,3,18,9,0,150,149,1,0,0,0,150,151,
        1,0,0,0,151,153,1,0,0,0,152,146,1,0,0,0,152,147,1,0,0,0,152,148,
        1,0,0,0,153,155,1,0,0,0,154,142,1,0,0,0,154,144,1,0,0,0,155,156,
        1,0,0,0,156,157,3,40,20,0,157,158,5,3,0,0,158,13,1,0,0,0,159,161,
        5,20,0,0,160,162,3,18,9,0,161,160,1,0,0,0,161,162,1,0,0,0,162,15,
        1,0,0,0,163,165,5,21,0,0,164,166,3,18,9,0,165,164,1,0,0,0,165,166,
        1,0,0,0,166,17,1,0,0,0,167,168,5,22,0,0,168,169,5,51,0,0,169,170,
        5,23,0,0,170,19,1,0,0,0,171,228,3,24,12,0,172,173,3,38,19,0,173,
        174,5,15,0,0,174,175,5,24,0,0,175,176,3,38,19,0,176,177,5,3,0,0,
        177,228,1,0,0,0,178,179,5,25,0,0,179,180,3,38,19,0,180,181,5,3,0,
        0,181,228,1,0,0,0,182,183,5,26,0,0,183,188,3,38,19,0,184,185,5,7,
        0,0,185,187,3,38,19,0,186,184,1,0,0,0,187,190,1,0,0,0,188,186,1,
        0,0,0,188,189,1,0,0,0,189,191,1,0,0,0,190,188,1,0,0,0,191,192,5,
        3,0,0,192,228,1,0,0,0,193,194,3,38,19,0,194,195,5,15,0,0,195,196,
        3,28,14,0,196,197,5,3,0,0,197,228,1,0,0,0,198,199,3,30,15,0,199,
        200,5,3,0,0,200,228,1,0,0,0,201,202,5,27,0,0,202,203,5,11,0,0,203,
        204,3,28,14,0,204,205,5,12,0,0,205,208,3,22,11,0,206,207,5,28,0,
        0,207,209,3,22,11,0,208,206,1,0,0,0,208,209,1,0,0,0,209,228,1,0,
        0,0,210,211,5,29,0,0,211,212,5,11,0,0,212,213,3,34,17,0,213,214,
        5,12,0,0,214,215,3,22,11,0,215,228,1,0,0,0,216,217,5,30,0,0,217,
        218,5,14,0,0,218,219,3,40,20,0,219,220,5,31,0,0,220,221,5,22,0,0,
        221,222,5,51,0,0,222,223,5,32,0,0,223,224,5,51,0,0,224,225,5,23,
        0,0,225,226,3,22,11,0,226,228,1,0,0,0,227,171,1,0,0,0,227,172,1,
        0,0,0,227,178,1,0,0,0,227,182,1,0,0,0,227,193,1,0,0,0,227,198,1,
        0,0,0,227,201,1,0,0,0,227,210,1,0,0,0,227,216,1,0,0,0,228,21,1,0,
        0,0,229,233,5,8,0,0,230,232,3,20,10,0,231,230,1,0,0,0,232,235,1,
        0,0,0,233,231,1,0,0,0,233,234,1,0,0,0,234,236,1,0,0,0,235,233,1,
        0,0,0,236,237,5,9,0,0,237,23,1,0,0,0,238,239,7,1,0,0,239,240,3,38,
        19,0,240,241,5,3,0,0,241,261,1,0,0,0,242,243,5,35,0,0,243,244,3,
        38,19,0,244,245,5,7,0,0,245,246,3,38,19,0,246,247,5,3,0,0,247,261,
        1,0,0,0,248,261,3,26,13,0,249,250,5,48,0,0,250,255,3,38,19,0,251,
        252,5,7,0,0,252,254,3,38,19,0,253,251,1,0,0,0,254,257,1,0,0,0,255,
        253,1,0,0,0,255,256,1,0,0,0,256,258,1,0,0,0,257,255,1,0,0,0,258,
        259,5,3,0,0,259,261,1,0,0,0,260,238,1,0,0,0,260,242,1,0,0,0,260,
        248,1,0,0,0,260,249,1,0,0,0,261,25,1,0,0,0,262,263,7,2,0,0,263,264,
        3,38,19,0,264,265,5,3,0,0,265,273,1,0,0,0,266,267,5,41,0,0,267,268,
        3,38,19,0,268,269,5,7,0,0,269,270,3,38,19,0,270,271,5,3,0,0,271,
        273,1,0,0,0,272,262,1,0,0,0,272,266,1,0,0,0,273,27,1,0,0,0,274,277,
        3,30,15,0,275,277,3,34,17,0,276,274,1,0,0,0,276,275,1,0,0,0,277,
        29,1,0,0,0,278,279,3,40,20,0,279,280,5,11,0,0,280,285,3,32,16,0,
        281,282,5,7,0,0,282,284,3,32,16,0,283,281,1,0,0,0,284,287,1,0,0,
        0,285,283,1,0,0,0,285,286,1,0,0,0,286,288,1,0,0,0,287,285,1,0,0,
        0,288,289,5,12,0,0,289,31,1,0,0,0,290,300,3,38,19,0,291,292,3,40,
        20,0,292,293,5,22,0,0,293,294,5,51,0,0,294,295,5,32,0,0,295,296,
        5,51,0,0,296,297,5,23,0,0,297,300,1,0,0,0,298,300,5,51,0,0,299,290,
        1,0,0,0,299,291,1,0,0,0,299,298,1,0,0,0,300,33,1,0,0,0,301,318,3,
        36,18,0,302,303,5,42,0,0,303,305,3,36,18,0,304,302,1,0,0,0,305,306,
        1,0,0,0,306,304,1,0,0,0,306,307,1,0,0,0,307,319,1,0,0,0,308,309,
        5,43,0,0,309,311,3,36,18,0,310,308,1,0,0,0,311,312,1,0,0,0,312,310,
        1,0,0,0,312,313,1,0,0,0,313,319,1,0,0,0,314,315,5,49,0,0,315,319,
        3,36,18,0,316,317,5,44,0,0,317,319,3,36,18,0,318,304,1,0,0,0,318,
        310,1,0,0,0,318,314,1,0,0,0,318,316,1,0,0,0,318,319,1,0,0,0,319,
        323,1,0,0,0,320,321,5,44,0,0,321,323,5,51,0,0,322,301,1,0,0,0,322,
        320,1,0,0,0,323,35,1,0,0,0,324,338,3,38,19,0,325,338,5,51,0,0,326,
        338,5,45,0,0,327,338,5,46,0,0,328,329,5,47,0,0,329,338,3,36,18,0,
        330,332,7,3,0,0,331,330,1,0,0,0,331,332,1,0,0,0,332,333,1,0,0,0,
        333,334,5,11,0,0,334,335,3,34,17,0,335,336,5,12,0,0,336,338,1,0,
        0,0,337,324,1,0,0,0,337,325,1,0,0,0,337,326,1,0,0,0,337,327,1,0,
        0,0,337,328,1,0,0,0,337,331,1,0,0,0,338,37,1,0,0,0,339,346,3,40,
        20,0,340,343,5,22,0,0,341,344,5,51,0,0,342,344,3,40,20,0,343,341,
        1,0,0,0,343,342,1,0,0,0,344,345,1,0,0,0,345,347,5,23,0,0,346,340,
        1,0,0,0,346,347,1,0,0,0,347,39,1,0,0,0,348,349,7,4,0,0,349,41,1,
        0,0,0,39,50,52,58,64,76,83,96,102,107,109,113,120,126,131,138,144,
        150,152,154,161,165,188,208,227,233,255,260,272,276,285,299,306,
        312,318,322,331,337,343,346
    ]

class QccOutputParser ( Parser ):

    grammarFileName = "QccOutput.g4"

    atn = ATNDeserializer().deserialize(serializedATN())

    decisionsToDFA = [ DFA(ds, i) for i, ds in enumerate(atn.decisionToState) ]

    sharedContextCache = PredictionContextCache()

    literalNames = [ "<INVALID>", "'OPENQASM'", "'3.0'", "';'", "'include'", 
                     "'\"stdgates.inc\"'", "'gate'", "','", "'{'", "'}'", 
                     "'def'", "'('", "')'", "'->'", "'int'", "'='", "'return'", 
                     "'output'", "'bool'", "'uint'", "'qubit'", "'bit'", 
                     "'['", "']'", "'measure'", "'reset'", "'barrier'", 
                     "'if'", "'else'", "'while'", "'for'", "'in'", "':'", 
                     "'h'", "'t'", "'cx'", "'s'", "'sdg'", "'x'", "'z'", 
                     "'tdg'", "'cz'", "'&&'", "'||'", "'-'", "'true'", "'false'", 
                     "'!'" ]

    symbolicNames = [ "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "<INVALID>", "<INVALID>", "<INVALID>", "<INVALID>", 
                      "OWN_GATE", "OPERATOR", "NAME", "INTEGER", "COMMENT", 
                      "CLAIM", "SPACE" ]

    RULE_program = 0
    RULE_gateDefinition = 1
    RULE_subroutine = 2
    RULE_formal = 3
    RULE_local = 4
    RULE_result = 5
    RULE_declaration = 6
    RULE_qubitType = 7
    RULE_bitType = 8
    RULE_size = 9
    RULE_statement = 10
    RULE_block = 11
    RULE_gate = 12
    RULE_cliffordGate = 13
    RULE_value = 14
    RULE_call = 15
    RULE_argument = 16
    RULE_expression = 17
    RULE_operand = 18
    RULE_element = 19
    RULE_name = 20

    ruleNames =  [ "program", "gateDefinition", "subroutine", "formal", 
                   "local", "result", "declaration", "qubitType", "bitType", 
                   "size", "statement", "block", "gate", "cliffordGate", 
                   "value", "call", "argument", "expression", "operand", 
                   "element", "name" ]

    EOF = Token.EOF
    T__0=1
    T__1=2
    T__2=3
    T__3=4
    T__4=5
    T__5=6
    T__6=7
    T__7=8
    T__8=9
    T__9=10
    T__10=11
    T__11=12
    T__12=13
    T__13=14
    T__14=15
    T__15=16
    T__16=17
    T__17=18
    T__18=19
    T__19=20
    T__20=21
    T__21=22
    T__22=23
    T__23=24
    T__24=25
    T__25=26
    T__26=27
    T__27=28
    T__28=29
    T__29=30
    T__30=31
    T__31=32
    T__32=33
    T__33=34
    T__34=35
    T__35=36
    T__36=37
    T__37=38
    T__38=39
    T__39=40
    T__40=41
    T__41=42
    T__42=43
    T__43=44
    T__44=45
    T__45=46
    T__46=47
    OWN_GATE=48
    OPERATOR=49
    NAME=50
    INTEGER=51
    COMMENT=52
    CLAIM=53
    SPACE=54

    def __init__(self, input:TokenStream, output:TextIO = sys.stdout):
        super().__init__(input, output)
        self.checkVersion("4.13.2")
        self._interp = ParserATNSimulator(self, self.atn, self.decisionsToDFA, self.sharedContextCache)
        self._predicates = None




    class ProgramContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def EOF(self):
            return self.getToken(QccOutputParser.EOF, 0)

        def gateDefinition(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.GateDefinitionContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.GateDefinitionContext,i)


        def subroutine(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.SubroutineContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.SubroutineContext,i)


        def declaration(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.DeclarationContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.DeclarationContext,i)


        def statement(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.StatementContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.StatementContext,i)


        def getRuleIndex(self):
            return QccOutputParser.RULE_program




    def program(self):

        localctx = QccOutputParser.ProgramContext(self, self._ctx, self.state)
        self.enterRule(localctx, 0, self.RULE_program)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 42
            self.match(QccOutputParser.T__0)
            self.state = 43
            self.match(QccOutputParser.T__1)
            self.state = 44
            self.match(QccOutputParser.T__2)
            self.state = 45
            self.match(QccOutputParser.T__3)
            self.state = 46
            self.match(QccOutputParser.T__4)
            self.state = 47
            self.match(QccOutputParser.T__2)
            self.state = 52
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            while _la==6 or _la==10:
                self.state = 50
                self._errHandler.sync(self)
                token = self._input.LA(1)
                if token in [6]:
                    self.state = 48
                    self.gateDefinition()
                    pass
                elif token in [10]:
                    self.state = 49
                    self.subroutine()
                    pass
                else:
                    raise NoViableAltException(self)

                self.state = 54
                self._errHandler.sync(self)
                _la = self._input.LA(1)

            self.state = 58
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            while (((_la) & ~0x3f) == 0 and ((1 << _la) & 4079616) != 0):
                self.state = 55
                self.declaration()
                self.state = 60
                self._errHandler.sync(self)
                _la = self._input.LA(1)

            self.state = 64
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            while (((_la) & ~0x3f) == 0 and ((1 << _la) & 1411766185623552) != 0):
                self.state = 61
                self.statement()
                self.state = 66
                self._errHandler.sync(self)
                _la = self._input.LA(1)

            self.state = 67
            self.match(QccOutputParser.EOF)
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class GateDefinitionContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def OWN_GATE(self):
            return self.getToken(QccOutputParser.OWN_GATE, 0)

        def name(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.NameContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.NameContext,i)


        def gate(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.GateContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.GateContext,i)


        def getRuleIndex(self):
            return QccOutputParser.RULE_gateDefinition




    def gateDefinition(self):

        localctx = QccOutputParser.GateDefinitionContext(self, self._ctx, self.state)
        self.enterRule(localctx, 2, self.RULE_gateDefinition)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 69
            self.match(QccOutputParser.T__5)
            self.state = 70
            self.match(QccOutputParser.OWN_GATE)
            self.state = 71
            self.name()
            self.state = 76
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            while _la==7:
                self.state = 72
                self.match(QccOutputParser.T__6)
                self.state = 73
                self.name()
                self.state = 78
                self._errHandler.sync(self)
                _la = self._input.LA(1)

            self.state = 79
            self.match(QccOutputParser.T__7)
            self.state = 83
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            while (((_la) & ~0x3f) == 0 and ((1 << _la) & 285864433287168) != 0):
                self.state = 80
                self.gate()
                self.state = 85
                self._errHandler.sync(self)
                _la = self._input.LA(1)

            self.state = 86
            self.match(QccOutputParser.T__8)
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class SubroutineContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def name(self):
            return self.getTypedRuleContext(QccOutputParser.NameContext,0)


        def formal(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.FormalContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.FormalContext,i)


        def bitType(self):
            return self.getTypedRuleContext(QccOutputParser.BitTypeContext,0)


        def local(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.LocalContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.LocalContext,i)


        def statement(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.StatementContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.StatementContext,i)


        def result(self):
            return self.getTypedRuleContext(QccOutputParser.ResultContext,0)


        def getRuleIndex(self):
            return QccOutputParser.RULE_subroutine




    def subroutine(self):

        localctx = QccOutputParser.SubroutineContext(self, self._ctx, self.state)
        self.enterRule(localctx, 4, self.RULE_subroutine)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 88
            self.match(QccOutputParser.T__9)
            self.state = 89
            self.name()
            self.state = 90
            self.match(QccOutputParser.T__10)
            self.state = 91
            self.formal()
            self.state = 96
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            while _la==7:
                self.state = 92
                self.match(QccOutputParser.T__6)
                self.state = 93
                self.formal()
                self.state = 98
                self._errHandler.sync(self)
                _la = self._input.LA(1)

            self.state = 99
            self.match(QccOutputParser.T__11)
            self.state = 102
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            if _la==13:
                self.state = 100
                self.match(QccOutputParser.T__12)
                self.state = 101
                self.bitType()


            self.state = 104
            self.match(QccOutputParser.T__7)
            self.state = 109
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            while (((_la) & ~0x3f) == 0 and ((1 << _la) & 1411766187737088) != 0):
                self.state = 107
                self._errHandler.sync(self)
                token = self._input.LA(1)
                if token in [14, 21]:
                    self.state = 105
                    self.local()
                    pass
                elif token in [25, 26, 27, 29, 30, 33, 34, 35, 36, 37, 38, 39, 40, 41, 48, 50]:
                    self.state = 106
                    self.statement()
                    pass
                else:
                    raise NoViableAltException(self)

                self.state = 111
                self._errHandler.sync(self)
                _la = self._input.LA(1)

            self.state = 113
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            if _la==16:
                self.state = 112
                self.result()


            self.state = 115
            self.match(QccOutputParser.T__8)
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class FormalContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def name(self):
            return self.getTypedRuleContext(QccOutputParser.NameContext,0)


        def qubitType(self):
            return self.getTypedRuleContext(QccOutputParser.QubitTypeContext,0)


        def bitType(self):
            return self.getTypedRuleContext(QccOutputParser.BitTypeContext,0)


        def getRuleIndex(self):
            return QccOutputParser.RULE_formal




    def formal(self):

        localctx = QccOutputParser.FormalContext(self, self._ctx, self.state)
        self.enterRule(localctx, 6, self.RULE_formal)
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 120
            self._errHandler.sync(self)
            token = self._input.LA(1)
            if token in [20]:
                self.state = 117
                self.qubitType()
                pass
            elif token in [21]:
                self.state = 118
                self.bitType()
                pass
            elif token in [14]:
                self.state = 119
                self.match(QccOutputParser.T__13)
                pass
            else:
                raise NoViableAltException(self)

            self.state = 122
            self.name()
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class LocalContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def name(self):
            return self.getTypedRuleContext(QccOutputParser.NameContext,0)


        def bitType(self):
            return self.getTypedRuleContext(QccOutputParser.BitTypeContext,0)


        def value(self):
            return self.getTypedRuleContext(QccOutputParser.ValueContext,0)


        def getRuleIndex(self):
            return QccOutputParser.RULE_local




    def local(self):

        localctx = QccOutputParser.LocalContext(self, self._ctx, self.state)
        self.enterRule(localctx, 8, self.RULE_local)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 126
            self._errHandler.sync(self)
            token = self._input.LA(1)
            if token in [21]:
                self.state = 124
                self.bitType()
                pass
            elif token in [14]:
                self.state = 125
                self.match(QccOutputParser.T__13)
                pass
            else:
                raise NoViableAltException(self)

            self.state = 128
            self.name()
            self.state = 131
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            if _la==15:
                self.state = 129
                self.match(QccOutputParser.T__14)
                self.state = 130
                self.value()


            self.state = 133
            self.match(QccOutputParser.T__2)
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class ResultContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def name(self):
            return self.getTypedRuleContext(QccOutputParser.NameContext,0)


        def call(self):
            return self.getTypedRuleContext(QccOutputParser.CallContext,0)


        def getRuleIndex(self):
            return QccOutputParser.RULE_result




    def result(self):

        localctx = QccOutputParser.ResultContext(self, self._ctx, self.state)
        self.enterRule(localctx, 10, self.RULE_result)
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 135
            self.match(QccOutputParser.T__15)
            self.state = 138
            self._errHandler.sync(self)
            la_ = self._interp.adaptivePredict(self._input,14,self._ctx)
            if la_ == 1:
                self.state = 136
                self.name()
                pass

            elif la_ == 2:
                self.state = 137
                self.call()
                pass


            self.state = 140
            self.match(QccOutputParser.T__2)
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class DeclarationContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def name(self):
            return self.getTypedRuleContext(QccOutputParser.NameContext,0)


        def qubitType(self):
            return self.getTypedRuleContext(QccOutputParser.QubitTypeContext,0)


        def bitType(self):
            return self.getTypedRuleContext(QccOutputParser.BitTypeContext,0)


        def size(self):
            return self.getTypedRuleContext(QccOutputParser.SizeContext,0)


        def getRuleIndex(self):
            return QccOutputParser.RULE_declaration




    def declaration(self):

        localctx = QccOutputParser.DeclarationContext(self, self._ctx, self.state)
        self.enterRule(localctx, 12, self.RULE_declaration)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 154
            self._errHandler.sync(self)
            token = self._input.LA(1)
            if token in [20]:
                self.state = 142
                self.qubitType()
                pass
            elif token in [14, 17, 18, 19, 21]:
                self.state = 144
                self._errHandler.sync(self)
                _la = self._input.LA(1)
                if _la==17:
                    self.state = 143
                    self.match(QccOutputParser.T__16)


                self.state = 152
                self._errHandler.sync(self)
                token = self._input.LA(1)
                if token in [21]:
                    self.state = 146
                    self.bitType()
                    pass
                elif token in [18]:
                    self.state = 147
                    self.match(QccOutputParser.T__17)
                    pass
                elif token in [14, 19]:
                    self.state = 148
                    _la = self._input.LA(1)
                    if not(_la==14 or _la==19):
                        self._errHandler.recoverInline(self)
                    else:
                        self._errHandler.reportMatch(self)
                        self.consume()
                    self.state = 150
                    self._errHandler.sync(self)
                    _la = self._input.LA(1)
                    if _la==22:
                        self.state = 149
                        self.size()


                    pass
                else:
                    raise NoViableAltException(self)

                pass
            else:
                raise NoViableAltException(self)

            self.state = 156
            self.name()
            self.state = 157
            self.match(QccOutputParser.T__2)
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class QubitTypeContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def size(self):
            return self.getTypedRuleContext(QccOutputParser.SizeContext,0)


        def getRuleIndex(self):
            return QccOutputParser.RULE_qubitType




    def qubitType(self):

        localctx = QccOutputParser.QubitTypeContext(self, self._ctx, self.state)
        self.enterRule(localctx, 14, self.RULE_qubitType)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 159
            self.match(QccOutputParser.T__19)
            self.state = 161
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            if _la==22:
                self.state = 160
                self.size()


        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class BitTypeContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def size(self):
            return self.getTypedRuleContext(QccOutputParser.SizeContext,0)


        def getRuleIndex(self):
            return QccOutputParser.RULE_bitType




    def bitType(self):

        localctx = QccOutputParser.BitTypeContext(self, self._ctx, self.state)
        self.enterRule(localctx, 16, self.RULE_bitType)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 163
            self.match(QccOutputParser.T__20)
            self.state = 165
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            if _la==22:
                self.state = 164
                self.size()


        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class SizeContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def INTEGER(self):
            return self.getToken(QccOutputParser.INTEGER, 0)

        def getRuleIndex(self):
            return QccOutputParser.RULE_size




    def size(self):

        localctx = QccOutputParser.SizeContext(self, self._ctx, self.state)
        self.enterRule(localctx, 18, self.RULE_size)
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 167
            self.match(QccOutputParser.T__21)
            self.state = 168
            self.match(QccOutputParser.INTEGER)
            self.state = 169
            self.match(QccOutputParser.T__22)
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class StatementContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def gate(self):
            return self.getTypedRuleContext(QccOutputParser.GateContext,0)


        def element(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.ElementContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.ElementContext,i)


        def value(self):
            return self.getTypedRuleContext(QccOutputParser.ValueContext,0)


        def call(self):
            return self.getTypedRuleContext(QccOutputParser.CallContext,0)


        def block(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.BlockContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.BlockContext,i)


        def expression(self):
            return self.getTypedRuleContext(QccOutputParser.ExpressionContext,0)


        def name(self):
            return self.getTypedRuleContext(QccOutputParser.NameContext,0)


        def INTEGER(self, i:int=None):
            if i is None:
                return self.getTokens(QccOutputParser.INTEGER)
            else:
                return self.getToken(QccOutputParser.INTEGER, i)

        def getRuleIndex(self):
            return QccOutputParser.RULE_statement




    def statement(self):

        localctx = QccOutputParser.StatementContext(self, self._ctx, self.state)
        self.enterRule(localctx, 20, self.RULE_statement)
        self._la = 0 # Token type
        try:
            self.state = 227
            self._errHandler.sync(self)
            la_ = self._interp.adaptivePredict(self._input,23,self._ctx)
            if la_ == 1:
                self.enterOuterAlt(localctx, 1)
                self.state = 171
                self.gate()
                pass

            elif la_ == 2:
                self.enterOuterAlt(localctx, 2)
                self.state = 172
                self.element()
                self.state = 173
                self.match(QccOutputParser.T__14)
                self.state = 174
                self.match(QccOutputParser.T__23)
                self.state = 175
                self.element()
                self.state = 176
                self.match(QccOutputParser.T__2)
                pass

            elif la_ == 3:
                self.enterOuterAlt(localctx, 3)
                self.state = 178
                self.match(QccOutputParser.T__24)
                self.state = 179
                self.element()
                self.state = 180
                self.match(QccOutputParser.T__2)
                pass

            elif la_ == 4:
                self.enterOuterAlt(localctx, 4)
                self.state = 182
                self.match(QccOutputParser.T__25)
                self.state = 183
                self.element()
                self.state = 188
                self._errHandler.sync(self)
                _la = self._input.LA(1)
                while _la==7:
                    self.state = 184
                    self.match(QccOutputParser.T__6)
                    self.state = 185
                    self.element()
                    self.state = 190
                    self._errHandler.sync(self)
                    _la = self._input.LA(1)

                self.state = 191
                self.match(QccOutputParser.T__2)
                pass

            elif la_ == 5:
                self.enterOuterAlt(localctx, 5)
                self.state = 193
                self.element()
                self.state = 194
                self.match(QccOutputParser.T__14)
                self.state = 195
                self.value()
                self.state = 196
                self.match(QccOutputParser.T__2)
                pass

            elif la_ == 6:
                self.enterOuterAlt(localctx, 6)
                self.state = 198
                self.call()
                self.state = 199
                self.match(QccOutputParser.T__2)
                pass

            elif la_ == 7:
                self.enterOuterAlt(localctx, 7)
                self.state = 201
                self.match(QccOutputParser.T__26)
                self.state = 202
                self.match(QccOutputParser.T__10)
                self.state = 203
                self.value()
                self.state = 204
                self.match(QccOutputParser.T__11)
                self.state = 205
                self.block()
                self.state = 208
                self._errHandler.sync(self)
                _la = self._input.LA(1)
                if _la==28:
                    self.state = 206
                    self.match(QccOutputParser.T__27)
                    self.state = 207
                    self.block()


                pass

            elif la_ == 8:
                self.enterOuterAlt(localctx, 8)
                self.state = 210
                self.match(QccOutputParser.T__28)
                self.state = 211
                self.match(QccOutputParser.T__10)
                self.state = 212
                self.expression()
                self.state = 213
                self.match(QccOutputParser.T__11)
                self.state = 214
                self.block()
                pass

            elif la_ == 9:
                self.enterOuterAlt(localctx, 9)
                self.state = 216
                self.match(QccOutputParser.T__29)
                self.state = 217
                self.match(QccOutputParser.T__13)
                self.state = 218
                self.name()
                self.state = 219
                self.match(QccOutputParser.T__30)
                self.state = 220
                self.match(QccOutputParser.T__21)
                self.state = 221
                self.match(QccOutputParser.INTEGER)
                self.state = 222
                self.match(QccOutputParser.T__31)
                self.state = 223
                self.match(QccOutputParser.INTEGER)
                self.state = 224
                self.match(QccOutputParser.T__22)
                self.state = 225
                self.block()
                pass


        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class BlockContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def statement(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.StatementContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.StatementContext,i)


        def getRuleIndex(self):
            return QccOutputParser.RULE_block




    def block(self):

        localctx = QccOutputParser.BlockContext(self, self._ctx, self.state)
        self.enterRule(localctx, 22, self.RULE_block)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 229
            self.match(QccOutputParser.T__7)
            self.state = 233
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            while (((_la) & ~0x3f) == 0 and ((1 << _la) & 1411766185623552) != 0):
                self.state = 230
                self.statement()
                self.state = 235
                self._errHandler.sync(self)
                _la = self._input.LA(1)

            self.state = 236
            self.match(QccOutputParser.T__8)
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class GateContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def element(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.ElementContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.ElementContext,i)


        def cliffordGate(self):
            return self.getTypedRuleContext(QccOutputParser.CliffordGateContext,0)


        def OWN_GATE(self):
            return self.getToken(QccOutputParser.OWN_GATE, 0)

        def getRuleIndex(self):
            return QccOutputParser.RULE_gate




    def gate(self):

        localctx = QccOutputParser.GateContext(self, self._ctx, self.state)
        self.enterRule(localctx, 24, self.RULE_gate)
        self._la = 0 # Token type
        try:
            self.state = 260
            self._errHandler.sync(self)
            token = self._input.LA(1)
            if token in [33, 34]:
                self.enterOuterAlt(localctx, 1)
                self.state = 238
                _la = self._input.LA(1)
                if not(_la==33 or _la==34):
                    self._errHandler.recoverInline(self)
                else:
                    self._errHandler.reportMatch(self)
                    self.consume()
                self.state = 239
                self.element()
                self.state = 240
                self.match(QccOutputParser.T__2)
                pass
            elif token in [35]:
                self.enterOuterAlt(localctx, 2)
                self.state = 242
                self.match(QccOutputParser.T__34)
                self.state = 243
                self.element()
                self.state = 244
                self.match(QccOutputParser.T__6)
                self.state = 245
                self.element()
                self.state = 246
                self.match(QccOutputParser.T__2)
                pass
            elif token in [36, 37, 38, 39, 40, 41]:
                self.enterOuterAlt(localctx, 3)
                self.state = 248
                self.cliffordGate()
                pass
            elif token in [48]:
                self.enterOuterAlt(localctx, 4)
                self.state = 249
                self.match(QccOutputParser.OWN_GATE)
                self.state = 250
                self.element()
                self.state = 255
                self._errHandler.sync(self)
                _la = self._input.LA(1)
                while _la==7:
                    self.state = 251
                    self.match(QccOutputParser.T__6)
                    self.state = 252
                    self.element()
                    self.state = 257
                    self._errHandler.sync(self)
                    _la = self._input.LA(1)

                self.state = 258
                self.match(QccOutputParser.T__2)
                pass
            else:
                raise NoViableAltException(self)

        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class CliffordGateContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def element(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.ElementContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.ElementContext,i)


        def getRuleIndex(self):
            return QccOutputParser.RULE_cliffordGate




    def cliffordGate(self):

        localctx = QccOutputParser.CliffordGateContext(self, self._ctx, self.state)
        self.enterRule(localctx, 26, self.RULE_cliffordGate)
        self._la = 0 # Token type
        try:
            self.state = 272
            self._errHandler.sync(self)
            token = self._input.LA(1)
            if token in [36, 37, 38, 39, 40]:
                self.enterOuterAlt(localctx, 1)
                self.state = 262
                _la = self._input.LA(1)
                if not((((_la) & ~0x3f) == 0 and ((1 << _la) & 2130303778816) != 0)):
                    self._errHandler.recoverInline(self)
                else:
                    self._errHandler.reportMatch(self)
                    self.consume()
                self.state = 263
                self.element()
                self.state = 264
                self.match(QccOutputParser.T__2)
                pass
            elif token in [41]:
                self.enterOuterAlt(localctx, 2)
                self.state = 266
                self.match(QccOutputParser.T__40)
                self.state = 267
                self.element()
                self.state = 268
                self.match(QccOutputParser.T__6)
                self.state = 269
                self.element()
                self.state = 270
                self.match(QccOutputParser.T__2)
                pass
            else:
                raise NoViableAltException(self)

        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class ValueContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def call(self):
            return self.getTypedRuleContext(QccOutputParser.CallContext,0)


        def expression(self):
            return self.getTypedRuleContext(QccOutputParser.ExpressionContext,0)


        def getRuleIndex(self):
            return QccOutputParser.RULE_value




    def value(self):

        localctx = QccOutputParser.ValueContext(self, self._ctx, self.state)
        self.enterRule(localctx, 28, self.RULE_value)
        try:
            self.state = 276
            self._errHandler.sync(self)
            la_ = self._interp.adaptivePredict(self._input,28,self._ctx)
            if la_ == 1:
                self.enterOuterAlt(localctx, 1)
                self.state = 274
                self.call()
                pass

            elif la_ == 2:
                self.enterOuterAlt(localctx, 2)
                self.state = 275
                self.expression()
                pass


        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class CallContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def name(self):
            return self.getTypedRuleContext(QccOutputParser.NameContext,0)


        def argument(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.ArgumentContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.ArgumentContext,i)


        def getRuleIndex(self):
            return QccOutputParser.RULE_call




    def call(self):

        localctx = QccOutputParser.CallContext(self, self._ctx, self.state)
        self.enterRule(localctx, 30, self.RULE_call)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 278
            self.name()
            self.state = 279
            self.match(QccOutputParser.T__10)
            self.state = 280
            self.argument()
            self.state = 285
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            while _la==7:
                self.state = 281
                self.match(QccOutputParser.T__6)
                self.state = 282
                self.argument()
                self.state = 287
                self._errHandler.sync(self)
                _la = self._input.LA(1)

            self.state = 288
            self.match(QccOutputParser.T__11)
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class ArgumentContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def element(self):
            return self.getTypedRuleContext(QccOutputParser.ElementContext,0)


        def name(self):
            return self.getTypedRuleContext(QccOutputParser.NameContext,0)


        def INTEGER(self, i:int=None):
            if i is None:
                return self.getTokens(QccOutputParser.INTEGER)
            else:
                return self.getToken(QccOutputParser.INTEGER, i)

        def getRuleIndex(self):
            return QccOutputParser.RULE_argument




    def argument(self):

        localctx = QccOutputParser.ArgumentContext(self, self._ctx, self.state)
        self.enterRule(localctx, 32, self.RULE_argument)
        try:
            self.state = 299
            self._errHandler.sync(self)
            la_ = self._interp.adaptivePredict(self._input,30,self._ctx)
            if la_ == 1:
                self.enterOuterAlt(localctx, 1)
                self.state = 290
                self.element()
                pass

            elif la_ == 2:
                self.enterOuterAlt(localctx, 2)
                self.state = 291
                self.name()
                self.state = 292
                self.match(QccOutputParser.T__21)
                self.state = 293
                self.match(QccOutputParser.INTEGER)
                self.state = 294
                self.match(QccOutputParser.T__31)
                self.state = 295
                self.match(QccOutputParser.INTEGER)
                self.state = 296
                self.match(QccOutputParser.T__22)
                pass

            elif la_ == 3:
                self.enterOuterAlt(localctx, 3)
                self.state = 298
                self.match(QccOutputParser.INTEGER)
                pass


        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class ExpressionContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def operand(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.OperandContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.OperandContext,i)


        def OPERATOR(self):
            return self.getToken(QccOutputParser.OPERATOR, 0)

        def INTEGER(self):
            return self.getToken(QccOutputParser.INTEGER, 0)

        def getRuleIndex(self):
            return QccOutputParser.RULE_expression




    def expression(self):

        localctx = QccOutputParser.ExpressionContext(self, self._ctx, self.state)
        self.enterRule(localctx, 34, self.RULE_expression)
        self._la = 0 # Token type
        try:
            self.state = 322
            self._errHandler.sync(self)
            token = self._input.LA(1)
            if token in [11, 14, 18, 45, 46, 47, 48, 50, 51]:
                self.enterOuterAlt(localctx, 1)
                self.state = 301
                self.operand()
                self.state = 318
                self._errHandler.sync(self)
                token = self._input.LA(1)
                if token in [42]:
                    self.state = 304 
                    self._errHandler.sync(self)
                    _la = self._input.LA(1)
                    while True:
                        self.state = 302
                        self.match(QccOutputParser.T__41)
                        self.state = 303
                        self.operand()
                        self.state = 306 
                        self._errHandler.sync(self)
                        _la = self._input.LA(1)
                        if not (_la==42):
                            break

                    pass
                elif token in [43]:
                    self.state = 310 
                    self._errHandler.sync(self)
                    _la = self._input.LA(1)
                    while True:
                        self.state = 308
                        self.match(QccOutputParser.T__42)
                        self.state = 309
                        self.operand()
                        self.state = 312 
                        self._errHandler.sync(self)
                        _la = self._input.LA(1)
                        if not (_la==43):
                            break

                    pass
                elif token in [49]:
                    self.state = 314
                    self.match(QccOutputParser.OPERATOR)
                    self.state = 315
                    self.operand()
                    pass
                elif token in [44]:
                    self.state = 316
                    self.match(QccOutputParser.T__43)
                    self.state = 317
                    self.operand()
                    pass
                elif token in [3, 12]:
                    pass
                else:
                    pass
                pass
            elif token in [44]:
                self.enterOuterAlt(localctx, 2)
                self.state = 320
                self.match(QccOutputParser.T__43)
                self.state = 321
                self.match(QccOutputParser.INTEGER)
                pass
            else:
                raise NoViableAltException(self)

        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class OperandContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def element(self):
            return self.getTypedRuleContext(QccOutputParser.ElementContext,0)


        def INTEGER(self):
            return self.getToken(QccOutputParser.INTEGER, 0)

        def operand(self):
            return self.getTypedRuleContext(QccOutputParser.OperandContext,0)


        def expression(self):
            return self.getTypedRuleContext(QccOutputParser.ExpressionContext,0)


        def getRuleIndex(self):
            return QccOutputParser.RULE_operand




    def operand(self):

        localctx = QccOutputParser.OperandContext(self, self._ctx, self.state)
        self.enterRule(localctx, 36, self.RULE_operand)
        self._la = 0 # Token type
        try:
            self.state = 337
            self._errHandler.sync(self)
            token = self._input.LA(1)
            if token in [48, 50]:
                self.enterOuterAlt(localctx, 1)
                self.state = 324
                self.element()
                pass
            elif token in [51]:
                self.enterOuterAlt(localctx, 2)
                self.state = 325
                self.match(QccOutputParser.INTEGER)
                pass
            elif token in [45]:
                self.enterOuterAlt(localctx, 3)
                self.state = 326
                self.match(QccOutputParser.T__44)
                pass
            elif token in [46]:
                self.enterOuterAlt(localctx, 4)
                self.state = 327
                self.match(QccOutputParser.T__45)
                pass
            elif token in [47]:
                self.enterOuterAlt(localctx, 5)
                self.state = 328
                self.match(QccOutputParser.T__46)
                self.state = 329
                self.operand()
                pass
            elif token in [11, 14, 18]:
                self.enterOuterAlt(localctx, 6)
                self.state = 331
                self._errHandler.sync(self)
                _la = self._input.LA(1)
                if _la==14 or _la==18:
                    self.state = 330
                    _la = self._input.LA(1)
                    if not(_la==14 or _la==18):
                        self._errHandler.recoverInline(self)
                    else:
                        self._errHandler.reportMatch(self)
                        self.consume()


                self.state = 333
                self.match(QccOutputParser.T__10)
                self.state = 334
                self.expression()
                self.state = 335
                self.match(QccOutputParser.T__11)
                pass
            else:
                raise NoViableAltException(self)

        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class ElementContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def name(self, i:int=None):
            if i is None:
                return self.getTypedRuleContexts(QccOutputParser.NameContext)
            else:
                return self.getTypedRuleContext(QccOutputParser.NameContext,i)


        def INTEGER(self):
            return self.getToken(QccOutputParser.INTEGER, 0)

        def getRuleIndex(self):
            return QccOutputParser.RULE_element




    def element(self):

        localctx = QccOutputParser.ElementContext(self, self._ctx, self.state)
        self.enterRule(localctx, 38, self.RULE_element)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 339
            self.name()
            self.state = 346
            self._errHandler.sync(self)
            _la = self._input.LA(1)
            if _la==22:
                self.state = 340
                self.match(QccOutputParser.T__21)
                self.state = 343
                self._errHandler.sync(self)
                token = self._input.LA(1)
                if token in [51]:
                    self.state = 341
                    self.match(QccOutputParser.INTEGER)
                    pass
                elif token in [48, 50]:
                    self.state = 342
                    self.name()
                    pass
                else:
                    raise NoViableAltException(self)

                self.state = 345
                self.match(QccOutputParser.T__22)


        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx


    class NameContext(ParserRuleContext):
        __slots__ = 'parser'

        def __init__(self, parser, parent:ParserRuleContext=None, invokingState:int=-1):
            super().__init__(parent, invokingState)
            self.parser = parser

        def NAME(self):
            return self.getToken(QccOutputParser.NAME, 0)

        def OWN_GATE(self):
            return self.getToken(QccOutputParser.OWN_GATE, 0)

        def getRuleIndex(self):
            return QccOutputParser.RULE_name




    def name(self):

        localctx = QccOutputParser.NameContext(self, self._ctx, self.state)
        self.enterRule(localctx, 40, self.RULE_name)
        self._la = 0 # Token type
        try:
            self.enterOuterAlt(localctx, 1)
            self.state = 348
            _la = self._input.LA(1)
            if not(_la==48 or _la==50):
                self._errHandler.recoverInline(self)
            else:
                self._errHandler.reportMatch(self)
                self.consume()
        except RecognitionException as re:
            localctx.exception = re
            self._errHandler.reportError(self, re)
            self._errHandler.recover(self, re)
        finally:
            self.exitRule()
        return localctx





