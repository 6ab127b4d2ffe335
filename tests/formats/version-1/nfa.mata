@NFA-explicit
%Alphabet-enum a b eps
%States-enum 1 2 3
%Epsilon eps
%Initial 1
%Final 1
1 b 2
1 eps 3
2 a 2
2 a 3
2 b 3
3 a 1
