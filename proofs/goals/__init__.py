"""What is proved, a module for each subject. Each public function here adds one obligation's goals to a Proof."""
