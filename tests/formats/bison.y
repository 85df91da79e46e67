%{
int yylex(void); /* { */
%}
%union { int number; }
%token <number> NUMBER "number"
       END 0
%left '-'
%precedence NEG
%type <number> sum
%%
top : sum END | %empty ;
sum[result]
    : sum[left] '-' { note("}"); } sum { $result = $left - $4; }
    | '-' sum %prec NEG // negation
    | "number"
    ;
%%
int main(void) { return yyparse(); }
