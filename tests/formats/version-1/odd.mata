@NFA-explicit
%Alphabet-enum 0 "$" "a-c" accept e ε eps
%States-enum 1 01 "\"1\"" "\"a b\"" final q₀ start
%Epsilon eps
%Initial start
%Final 01 final
1 ε "\"1\""
01 0 q₀
"\"1\"" accept "\"a b\""
"\"a b\"" "a-c" 01
q₀ "$" 1
q₀ "$" start
start e final
start eps 1
