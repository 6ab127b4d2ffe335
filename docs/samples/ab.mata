@NFA-explicit
%Epsilon e
%Initial p
%Final q
p a p
p e q
q b q
