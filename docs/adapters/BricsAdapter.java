// dk.brics.automaton, with Gson for the JSON (Debian: libautomaton-java, libgoogle-gson-java):
// refimpl verify -- java -cp /usr/share/java/automaton.jar:/usr/share/java/gson.jar BricsAdapter.java
import com.google.gson.Gson;
import dk.brics.automaton.*;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

public class BricsAdapter {
    static class Json {
        List<String> states, alphabet, accept = new ArrayList<>();
        List<List<String>> transitions = new ArrayList<>();
        String start;
    }

    static Json determinize(Json nfa) {
        Map<String, State> state = new HashMap<>();
        for (String q : nfa.states) state.put(q, new State());
        for (String q : nfa.accept) state.get(q).setAccept(true);
        List<StatePair> epsilons = new ArrayList<>();
        for (List<String> t : nfa.transitions) { // A symbol becomes the char with its index.
            State from = state.get(t.get(0)), to = state.get(t.get(2));
            if (t.get(1).isEmpty()) epsilons.add(new StatePair(from, to));
            else from.addTransition(new Transition((char) nfa.alphabet.indexOf(t.get(1)), to));
        }
        Automaton machine = new Automaton();
        machine.setInitialState(state.get(nfa.start));
        machine.setDeterministic(false);
        machine.addEpsilons(epsilons);
        machine.determinize();

        Map<State, String> name = new HashMap<>();
        for (State q : machine.getStates()) name.put(q, "d" + name.size());
        Json dfa = new Json();
        dfa.start = name.get(machine.getInitialState());
        for (State q : name.keySet()) {
            if (q.isAccept()) dfa.accept.add(name.get(q));
            for (Transition t : q.getTransitions())
                for (int a = t.getMin(); a <= t.getMax(); a++)
                    dfa.transitions.add(List.of(name.get(q), nfa.alphabet.get(a), name.get(t.getDest())));
        }
        return dfa;
    }

    public static void main(String[] args) throws IOException {
        Gson gson = new Gson();
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        for (String line; (line = in.readLine()) != null; ) {
            try {
                out.println(gson.toJson(determinize(gson.fromJson(line, Json.class))));
            } catch (RuntimeException error) {
                out.println(gson.toJson(Map.of("error", error.toString())));
            }
        }
    }
}
