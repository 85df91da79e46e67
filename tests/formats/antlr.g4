grammar antlr;
options { caseInsensitive = true; }
tokens { EXTRA }
@members { int depth = 0; }

list[int level] returns [int count]
    : items+=item ( ',' item )*? EOF { $count = $items.size(); } # Items
    | { level > 0 }? ~( ',' | WORD ) . # Other
    ;
item : <assoc=right> WORD | NUMBER ;

WORD : LETTER+ -> type(EXTRA) ;
NUMBER : '0'..'9'+ ;
fragment
LETTER : [a-z\]] ; /* letters */
QUOTE : '\'' -> pushMode(Inside), skip ;
mode Inside;
TEXT : ~'\''+ -> popMode ;
