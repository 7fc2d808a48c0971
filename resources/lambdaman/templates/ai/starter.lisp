;;; A Lambda-Man that looks one square ahead.
;;; Save it, and watch it play. F1 has the language.

;; It keeps off the squares within this many moves of a dangerous ghost, walls or not.
(define caution 1)  ; tune 0..8

;; main runs once, and returns the first state and the function for each move.
;; Here the state is a grid that counts the visits to each square.
(define (main world ghost-programs)
  (let ((rows (world-map world)))
    (cons (make-grid (length (car rows)) (length rows) 0) step)))

;; step returns the next state and a direction: up, right, down or left.
(define (step visits world)
  (let* ((here (man-position (world-man world)))
         (way (best-by (lambda (direction)
                         (appeal (neighbour here direction) visits world))
                       directions)))
    (draw-cell (neighbour here way) green)
    (cons (grid-set visits here (+ (grid-ref visits here) 1)) way)))

;; How much he would like to be at a position.
(define (appeal position visits world)
  (let ((content (world-at world position)))
    (cond ((= content wall) -2000000)
          ((any? (lambda (ghost) (threatens? ghost position)) (world-ghosts world))
           -1000000)
          ((or (= content pill) (= content power-pill)) 1)
          (else (- (grid-ref visits position))))))

(define (threatens? ghost position)
  (and (= (ghost-vitality ghost) standard)
       (<= (manhattan (ghost-position ghost) position) caution)))

;;; Things to try:
;;; - search for the nearest pill, with queue-push and a grid of seen squares;
;;; - chase the ghosts that are frightened;
;;; - fetch the fruit while (world-fruit world) is above 0.
;;;
;;; (trace value) writes to the Log, and (break) stops in the debugger.
